import { rm } from "node:fs/promises";
import { join } from "node:path";
import { formatCsv } from "@anisofield/io";
import { writeAtomic } from "@anisofield/io/node";
import type { Fit } from "@anisofield/pipeline";
import { looColumns } from "../columns";

/** Writes fit.json and loo.csv, and returns their paths. */
export async function writeFit(folder: string, fit: Fit): Promise<string[]> {
  const loo = fit.loo ? formatCsv(await looColumns(fit)) : undefined;
  const files = Object.entries({ "fit.json": `${JSON.stringify(fit)}\n`, "loo.csv": loo });
  const written: string[] = [];
  for (const [name, content] of files) {
    const path = join(folder, name);
    // An earlier fit's file would pass for this one's.
    if (content === undefined) await rm(path, { force: true });
    else await writeAtomic(path, content).then(() => written.push(path));
  }
  return written;
}
