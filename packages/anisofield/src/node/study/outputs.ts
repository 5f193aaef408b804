import { join } from "node:path";
import { formatCsv } from "@anisofield/io";
import { writeAtomic } from "@anisofield/io/node";
import { studyTables, type StudyResult } from "@anisofield/study";

/** Writes summary.json, fits.csv, parameters.csv and summary.csv, and returns their paths. */
export async function writeStudy(folder: string, study: StudyResult): Promise<string[]> {
  const files = [
    ["summary.json", `${JSON.stringify(study.summary, null, 2)}\n`],
    ...studyTables(study).map(({ name, columns }) => [`${name}.csv`, formatCsv(columns)]),
  ];
  for (const [name, text] of files) await writeAtomic(join(folder, name), text);
  return files.map(([name]) => join(folder, name));
}
