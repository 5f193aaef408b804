import { checkBytes } from "./limits";
import { reason, refusal } from "./messages";
import { startsWith } from "./table/decode";

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b) && bytes[2] < 8;

export interface Archive {
  readonly names: readonly string[];
  read(name: string): Uint8Array;
}

/** Lists a zip file, and refuses one that would unpack to more than the limit before unpacking any of it. */
export async function openZip(bytes: Uint8Array, source: string): Promise<Archive> {
  const { unzipSync } = await import("fflate");
  const unzip = (filter: (file: { name: string; originalSize: number }) => boolean): Record<string, Uint8Array> => {
    try {
      return unzipSync(bytes, { filter });
    } catch (error) {
      const problem = `${source} is a damaged or truncated archive (${reason(error)}).`;
      throw refusal("invalid-format", problem, "Save or copy the file again.", error);
    }
  };
  const names: string[] = [];
  let size = 0;
  unzip(({ name, originalSize }) => {
    if (!name.startsWith("__MACOSX/")) names.push(name);
    size += originalSize;
    return false;
  });
  checkBytes(size, `${source}, once unpacked,`);
  return { names, read: (name) => unzip((file) => file.name === name)[name] };
}
