// A worker that is made from text needs no request, and inherits the page's policy, which forbids connections.
import firstChunks, { type Chunk } from "virtual:first-chunks";

const addresses = new Map<string, Promise<string>>();

const publish = (code: string): string => URL.createObjectURL(new Blob([code], { type: "text/javascript" }));

/** The page's own tags have asked for these scripts already, so this makes no second request. */
async function laterChunk(name: string): Promise<Chunk> {
  return (await import(/* @vite-ignore */ new URL(`later/${name}`, document.baseURI).href)).default;
}

async function link(name: string): Promise<string> {
  const { code, imports } = firstChunks[name] ?? (await laterChunk(name));
  const others = await Promise.all(imports.map(addressOf));
  return publish(imports.reduce((text, other, k) => text.replaceAll(`"./${other}"`, `"${others[k]}"`), code));
}

/** Where a worker can import a chunk of its code from. */
export function addressOf(name: string): Promise<string> {
  const address = addresses.get(name) ?? link(name);
  addresses.set(name, address);
  return address;
}

/** Later chunks import the main one, and Safari would run that twice if it were the worker's own script. */
export const workerAddress = async (): Promise<string> => publish(`import "${await addressOf("main.js")}";`);
