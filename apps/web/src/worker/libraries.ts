// Libraries that a first map does not need come in a second script. The build sends their imports here.

declare const importScripts: (url: string) => void;
/** The second script defines it. */
declare const anisofieldLibraries: { readonly default: Readonly<Record<string, unknown>> };

let deliver: (code?: string) => void;
const arrived = new Promise<string | undefined>((resolve) => (deliver = resolve));
let started = false;

/** Without code, the page could not load it. */
export const receiveLibraries = (code?: string): void => deliver(code);

export async function importLibrary(name: string): Promise<unknown> {
  const code = await arrived;
  if (code === undefined) throw new Error("A part of the page did not load.");
  if (!started) {
    const url = URL.createObjectURL(new Blob([code], { type: "text/javascript" }));
    importScripts(url);
    URL.revokeObjectURL(url);
    started = true;
  }
  return anisofieldLibraries.default[name];
}
