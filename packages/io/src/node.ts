import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, readdir, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { isInputError, option, type Phrase, say } from "@anisofield/core";
import { isSqlite } from "./formats/geopackage";
import { isShapes } from "./formats/shapefile";
import { parseJson } from "./json";
import { checkBytes } from "./limits";
import { refusal } from "./messages";
import { sideFilePaths } from "./raster/side-files";
import { decodeText } from "./table/decode";
import { readTable } from "./table/read";
import type { ReadTableOptions, Table } from "./table/table";

const DENIED = ["permission is denied", "Change its permissions or close the program that has it open."] as const;
const NOT_A_FOLDER = ["a part of its path is a file, not a folder", "Check the path."] as const;
const FULL = ["the disk is full", say`Free some space, or choose another place with ${option("out")}.`] as const;
const CAUSES = new Map<unknown, readonly [cause: string, remedy: string | Phrase]>([
  ["ENOENT", ["there is no such file or folder", "Check the path and its spelling."]],
  ["EISDIR", ["it is a folder", "Give the path of a file."]],
  ["ENOTDIR", NOT_A_FOLDER],
  ["EEXIST", NOT_A_FOLDER],
  ["ENAMETOOLONG", ["its name is too long", "Use a shorter path."]],
  ["ELOOP", ["its links form a loop", "Check the path."]],
  ["EACCES", DENIED],
  ["EPERM", DENIED],
  ["EBUSY", DENIED],
  ["EROFS", ["the disk is read-only", say`Choose another place with ${option("out")}.`]],
  ["ENOSPC", FULL],
  ["EDQUOT", FULL],
  ["EFBIG", ["it would pass the limit on a file's size", say`Choose another place with ${option("out")}.`]],
]);

/** Turns the failures that a user can fix into refusals. */
function explain(error: unknown, action: "read" | "write", path: string): unknown {
  const code = (error as NodeJS.ErrnoException).code;
  const known = isInputError(error) ? undefined : CAUSES.get(code);
  if (!known) return error;
  const kind = action === "read" && code === "ENOENT" ? "missing-file" : `cannot-${action}`;
  return refusal(kind, `Cannot ${action} ${path}: ${known[0]}.`, known[1], error);
}

/** What messages call a path. */
export const sourceName = (path: string): string => (path === "-" ? "stdin" : path);

/** A pipe has no size, so the limit is checked while reading. */
async function readStream(stream: AsyncIterable<Buffer>, source: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    checkBytes((size += chunk.length), source);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

// A process can read its stdin once, but a command may ask for a file again.
let stdin: Promise<Uint8Array> | undefined;

/** The path "-" is stdin. */
export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    if (path === "-") return await (stdin ??= readStream(process.stdin, sourceName(path)));
    checkBytes((await stat(path)).size, path);
    return await readStream(createReadStream(path, { highWaterMark: 1 << 20 }), path);
  } catch (error) {
    throw explain(error, "read", sourceName(path));
  }
}

/** A file with what belongs to it: a .shp file comes as a zip file of the shapefile's parts. */
export async function readWholeFile(path: string): Promise<Uint8Array> {
  const bytes = await readBytes(path);
  if (isSqlite(bytes) && (await stat(`${path}-wal`).catch(() => undefined))?.size) {
    const problem = `${path} is open in another program, and its latest changes are still in ${path}-wal.`;
    throw refusal("cannot-read", problem, "Close it there, or export the layer to a new file.");
  }
  if (!isShapes(path)) return bytes;
  const stem = basename(path).slice(0, -3);
  const parts = { [basename(path)]: bytes };
  for (const name of await readdir(dirname(path)).catch(() => [])) {
    const belongs = name.startsWith(stem) && /^(dbf|prj|cpg)$/i.test(name.slice(stem.length));
    if (belongs) parts[name] = await readBytes(join(dirname(path), name));
  }
  const { zipSync } = await import("fflate");
  return zipSync(parts, { level: 0 });
}

export async function readTableFile(path: string, options: ReadTableOptions = {}): Promise<Table> {
  return readTable(await readWholeFile(path), { ...options, source: options.source ?? sourceName(path) });
}

/** The files beside a raster that say where it lies and what its numbers mean, by their paths. */
export async function readRasterSideFiles(path: string): Promise<Record<string, Uint8Array>> {
  const files: Record<string, Uint8Array> = {};
  for (const side of sideFilePaths(path)) {
    if ((await stat(side).catch(() => undefined))?.isFile()) files[side] = await readBytes(side);
  }
  return files;
}

/** `what` says in messages what the file should be, as in "a mesh file". */
export async function readJsonFile(path: string, { what = "a JSON file" }: { what?: string } = {}): Promise<unknown> {
  const { text } = await decodeText(await readBytes(path), sourceName(path));
  return parseJson(text, sourceName(path), /^(an?|the) /.test(what) ? what : `a valid ${what}`);
}

/** Writes beside the target and renames, so that the path holds the whole old file or the whole new one. */
export async function writeAtomic(path: string, data: Uint8Array | string): Promise<void> {
  let temporary: string | undefined;
  try {
    const existing = await stat(path).catch(() => undefined);
    // Renaming would replace a pipe or a device such as /dev/stdout.
    if (existing && !existing.isFile()) return await writeFile(path, data);
    const target = existing ? await realpath(path) : path;
    await mkdir(dirname(target), { recursive: true });
    const name = join(dirname(target), `.anisofield-${randomUUID()}.tmp`);
    const file = await open(name, "wx", existing?.mode);
    temporary = name;
    try {
      await file.writeFile(data);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    if (temporary) await rm(temporary, { force: true });
    throw explain(error, "write", path);
  }
}
