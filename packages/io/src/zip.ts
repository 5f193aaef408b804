import { checkBytes } from "./limits";
import { reason, refusal } from "./messages";
import { startsWith } from "./table/decode";

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b) && bytes[2] < 8;

export interface Archive {
  readonly names: readonly string[];
  read(name: string): Uint8Array;
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

/** The members' checksums, in the directory's order. fflate ignores them, and would hand on a changed digit. */
function checksums(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [short, long] = [(at: number) => view.getUint16(at, true), (at: number) => view.getUint32(at, true)];
  let end = bytes.length - 22;
  while (end >= 0 && long(end) !== 0x06054b50) end--;
  if (end < 0) throw new Error("its directory is missing");
  const zip64 = end >= 20 && long(end - 20) === 0x07064b50 ? long(end - 12) : undefined;
  const [count, start] = zip64 === undefined ? [short(end + 8), long(end + 16)] : [long(zip64 + 32), long(zip64 + 48)];
  const sums: number[] = [];
  for (let at = start; sums.length < count; at += 46 + short(at + 28) + short(at + 30) + short(at + 32)) {
    if (long(at) !== 0x02014b50) throw new Error("its directory is broken");
    if (short(at + 8) & 1) throw new Error("it may have a password");
    sums.push(long(at + 16));
  }
  return sums;
}

/** Lists a zip file, and refuses one that would unpack to more than the limit before unpacking any of it. */
export async function openZip(bytes: Uint8Array, source: string): Promise<Archive> {
  const { unzipSync } = await import("fflate");
  function guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const problem = `${source} is a damaged or truncated archive (${reason(error)}).`;
      throw refusal("invalid-format", problem, "Save or copy the file again.", error);
    }
  }
  const sums = guarded(() => checksums(bytes));
  const members: string[] = [];
  let size = 0;
  const note = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
    members.push(name);
    size += originalSize;
    return false;
  };
  guarded(() => unzipSync(bytes, { filter: note }));
  checkBytes(size, `${source}, once unpacked,`);
  const read = (name: string): Uint8Array =>
    guarded(() => {
      const content = unzipSync(bytes, { filter: (file) => file.name === name })[name];
      if (crc32(content) !== sums[members.lastIndexOf(name)]) throw new Error("a checksum is wrong");
      return content;
    });
  return { names: members.filter((name) => !name.startsWith("__MACOSX/")), read };
}
