import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, isInputError } from "@anisofield/core";
import { readBytes, writeAtomic } from "@anisofield/io/node";
import type { StudyStorage } from "@anisofield/study";

export function folderStorage(folder: string): StudyStorage {
  return {
    name: folder,
    async read(file) {
      try {
        return new TextDecoder().decode(await readBytes(join(folder, file)));
      } catch (error) {
        if (isInputError(error) && error.code === "missing-file") return undefined;
        throw error;
      }
    },
    write: (file, text) => writeAtomic(join(folder, file), text),
    async append(file, text) {
      const path = join(folder, file);
      try {
        // This thread computes too, and an asynchronous write would wait behind its tasks.
        appendFileSync(path, text);
      } catch (cause) {
        const { code } = cause as NodeJS.ErrnoException;
        const problem = `Cannot write ${path}: ${code === "ENOSPC" ? "the disk is full" : code}.`;
        const remedy = "Make room or restore access, and run the same command again: the study resumes.";
        throw new InputError({ code: "cannot-write", problem, remedy }, { cause });
      }
    },
  };
}
