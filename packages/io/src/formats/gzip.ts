import { checkUnpacked } from "../limits";
import { reason, refusal } from "../messages";
import { startsWith } from "../table/decode";

export const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x1f, 0x8b);

/** Deflate packs at most about 1,000 to 1, so a piece of this size cannot overshoot the limit by much. */
const PIECE = 1 << 14;

/** The platform's stream checks the CRC, which fflate does not, and can be stopped at the limit on size. */
export async function gunzip(bytes: Uint8Array, source: string): Promise<Uint8Array> {
  let at = 0;
  const packed = new ReadableStream<Uint8Array<ArrayBuffer>>({
    pull: (stream) =>
      at < bytes.length ? stream.enqueue(new Uint8Array(bytes.subarray(at, (at += PIECE)))) : stream.close(),
  });
  const reader = packed.pipeThrough<Uint8Array>(new DecompressionStream("gzip")).getReader();
  const damaged = (error: unknown): never => {
    const problem = `${source} is a damaged or truncated gzip file (${reason(error)}).`;
    throw refusal("invalid-format", problem, "Copy or download the file again.", error);
  };
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for (let next = await reader.read().catch(damaged); !next.done; next = await reader.read().catch(damaged)) {
      checkUnpacked((size += next.value.length), source);
      chunks.push(next.value);
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
  const whole = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
  return whole;
}
