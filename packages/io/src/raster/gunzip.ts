import { isInputError } from "@anisofield/core";
import { checkBytes } from "../limits";
import { reason } from "../messages";
import { startsWith } from "../table/decode";
import { damaged } from "./messages";

export const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x1f, 0x8b);

export async function gunzip(bytes: Uint8Array, source: string): Promise<Uint8Array> {
  const reader = new Blob([new Uint8Array(bytes)]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const pieces: Uint8Array[] = [];
  let size = 0;
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      checkBytes((size += piece.value.length), `${source}, once unpacked,`);
      pieces.push(piece.value);
    }
  } catch (error) {
    throw isInputError(error) ? error : damaged(source, reason(error), error);
  }
  const whole = new Uint8Array(size);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}
