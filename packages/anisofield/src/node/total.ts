import { extname } from "node:path";
import { option, say } from "@anisofield/core";
import { refuseOption, totalOptions } from "@anisofield/core/options";
import { formatCsv } from "@anisofield/io";
import { readWholeFile, sourceName, writeAtomic } from "@anisofield/io/node";
import type { Fit, Totals } from "@anisofield/pipeline";
import * as portable from "../index";
import { acceptWithPaths, openData, openOptions, openRasters, readFit, type WithRasterFiles } from "./inputs";

type Paths = "at" | "regions";

export type TotalOptions = WithRasterFiles<Omit<portable.TotalOptions, Paths>> & {
  readonly [Name in Paths]?: portable.TotalOptions[Name] | string;
};

export async function total(fit: Fit | string, options: TotalOptions = {}): Promise<Totals> {
  const accepted = acceptWithPaths(totalOptions(), options).options;
  const { at, regions, raster } = accepted;
  return portable.total(typeof fit === "string" ? await readFit(fit) : fit, {
    ...(await openOptions<Omit<portable.TotalOptions, Paths | "raster">>(accepted)),
    at: await openData(at, accepted),
    regions:
      typeof regions === "string" ? { content: await readWholeFile(regions), source: sourceName(regions) } : regions,
    raster: await openRasters(raster),
  });
}

/** The format that a path's extension names. */
export function totalsFormat(path: string): "csv" | "json" {
  const format = extname(path).toLowerCase().slice(1);
  if (format === "csv" || format === "json") return format;
  return refuseOption(
    `The name ${path} does not say which format to write.`,
    say`End ${option("out")} with .csv or .json.`,
  );
}

/** Writes in the format of the extension, and returns the path in a list. */
export async function writeTotals(path: string, totals: Totals): Promise<string[]> {
  const csv = totalsFormat(path) === "csv";
  await writeAtomic(path, csv ? formatCsv(portable.totalColumns(totals)) : `${JSON.stringify(totals, null, 2)}\n`);
  return [path];
}
