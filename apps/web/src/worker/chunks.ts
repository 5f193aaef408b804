// The build turns each import() into importChunk(), which asks the page where that chunk is.
import type { ChunkRequest } from "./protocol";

const addresses = new Map<string, Promise<string | undefined>>();
const waiting = new Map<string, (address?: string) => void>();

/** Without an address, the page could not load it. */
export const receiveChunk = (name: string, address?: string): void => waiting.get(name)?.(address);

export async function importChunk(name: string): Promise<unknown> {
  if (!addresses.has(name)) {
    addresses.set(name, new Promise((resolve) => waiting.set(name, resolve)));
    self.postMessage({ chunk: name } satisfies ChunkRequest);
  }
  const address = await addresses.get(name);
  if (address === undefined) throw new Error("A part of the page did not load.");
  return import(/* @vite-ignore */ address);
}
