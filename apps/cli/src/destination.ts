import { mkdtemp, rmdir, stat } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { InputError, option, say } from "@anisofield/core";

/** Refuses, before any long work, an --out that could not be written or that would replace an input. Leaves no trace. */
export async function checkDestination(
  path: string | undefined,
  kind: "file" | "folder",
  inputs: readonly (string | undefined)[] = [],
  flag = "out",
): Promise<void> {
  if (path === undefined) return;
  const refuse = (cause: string): never => {
    const problem = `Cannot write ${path || '""'}: ${cause}.`;
    throw new InputError({
      code: "cannot-write",
      problem,
      remedy: say`Give ${option(flag)} the path of a ${kind} that can be written.`,
    });
  };
  const look = (place: string) =>
    stat(place).catch(({ code }: NodeJS.ErrnoException) =>
      code === "ENOENT" || code === "ENOTDIR" ? undefined : refuse(explain(code)),
    );
  if (path.trim() === "") refuse("the path is empty");
  const existing = await look(path);
  if (kind === "folder" && existing && !existing.isDirectory()) refuse("it is a file, not a folder");
  if (kind === "file") {
    if (existing?.isDirectory() || /[\\/]$/.test(path)) refuse("it is a folder");
    // A pipe or a device is written as it is.
    if (existing && !existing.isFile()) return;
    if (await isAmong(path, inputs)) refuse("it is also an input");
  }

  let folder = kind === "file" ? dirname(resolve(path)) : resolve(path);
  while (!(await look(folder)) && dirname(folder) !== folder) folder = dirname(folder);
  if (!(await look(folder))?.isDirectory()) refuse("a part of its path is a file, not a folder");
  // Permission bits do not tell of read-only or full disks; trying does.
  await mkdtemp(join(folder, ".anisofield-")).then(rmdir, ({ code }: NodeJS.ErrnoException) => refuse(explain(code)));
}

/** The same for a folder, in which files of these names will be written. */
export async function checkFolder(
  path: string | undefined,
  names: readonly string[],
  inputs: readonly (string | undefined)[],
): Promise<void> {
  if (path === undefined) return;
  await checkDestination(path, "folder");
  for (const name of names) {
    if (await isAmong(join(path, name), inputs)) {
      const problem = `Cannot write ${join(path, name)}: it is also an input.`;
      throw new InputError({ code: "cannot-write", problem, remedy: say`Give ${option("out")} another folder.` });
    }
  }
}

async function isAmong(path: string, others: readonly (string | undefined)[]): Promise<boolean> {
  const files = [path, ...others].map((file) => (file === undefined ? file : stat(file).catch(() => undefined)));
  const [own, ...rest] = await Promise.all(files);
  return rest.some((other) => other?.ino && other.ino === own?.ino && other.dev === own.dev);
}

const CAUSES = new Map<string | undefined, string>([
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the disk is read-only"],
  ["ENOSPC", "the disk is full"],
  ["ENAMETOOLONG", "its name is too long"],
]);

const explain = (code: string | undefined): string => CAUSES.get(code) ?? `nothing can be made there (${code})`;
