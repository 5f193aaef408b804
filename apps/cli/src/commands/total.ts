import { join } from "node:path";
import { totalOptions } from "@anisofield/core/options";
import type { Estimate, Total, TotalChange, TotalOptions, Totals } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary, type Library } from "../library";
import { checklist, print, printJson, printRaw, table, tell, tellWarnings, tellWritten } from "../output";
import { withProgress } from "../progress";

const MOST_SHOWN = 100;

interface Flags extends Omit<TotalOptions, "at" | "regions" | "raster">, CommonFlags {
  readonly at?: string;
  readonly regions?: string;
  readonly raster?: Record<string, string>;
}

export function addTotal(program: Command): void {
  const command = program
    .command("total")
    .description("sum over cells or polygons, by region and time, with intervals")
    .argument("<fit>", "a fit.json, or its folder");
  addFlags(command, totalOptions()).action(run);
}

async function run(fit: string, flags: Flags): Promise<void> {
  const { at, regions, raster, out } = flags;
  await checkDestination(out, "file", [fit, join(fit, "fit.json"), at, regions, ...Object.values(raster ?? {})]);
  const library = await loadLibrary();
  if (out !== undefined) library.totalsFormat(out);
  const result = await withProgress((onProgress) => library.total(fit, { ...flags, onProgress }));
  const files = out === undefined ? [] : await library.writeTotals(out, result);
  if (flags.json) {
    printJson({ ...result, files });
    tellWarnings(result.checks);
  } else if (out === undefined && !process.stdout.isTTY) {
    printRaw(library.formatCsv(library.totalColumns(result)));
    if (result.checks.length > 0) tell(`Checks\n${checklist(result.checks)}`);
  } else {
    print(formatSummary(library, result));
    if (!process.stdout.isTTY) tellWarnings(result.checks);
  }
  tellWritten(files);
}

function formatRows({ formatNumber }: Library, rows: readonly (Total | TotalChange)[]): string {
  const shown = ({ mean, lower, upper }: Estimate): string =>
    `${formatNumber(mean)} (${formatNumber(lower)} to ${formatNumber(upper)})`;
  const labelsOf = (row: Total | TotalChange): [string, string][] => {
    const time = "to" in row ? `${row.from} to ${row.to}` : row.time;
    const labels = Object.entries({ region: row.region, time });
    return labels.flatMap(([name, label]) => (label === null ? [] : [[name, String(label)]]));
  };
  const cellsOf = (row: Total | TotalChange): string[][] => [
    ...labelsOf(row),
    ...("area" in row ? [["area", formatNumber(row.area)]] : []),
    ["total", shown(row.total)],
    ["average", shown(row.average)],
    ...(row.exceed ?? []).map((area) => [`area above ${area.threshold}`, shown(area)]),
    ...(row.below ?? []).map((area) => [`area below ${area.threshold}`, shown(area)]),
  ];
  const cells = rows.slice(0, MOST_SHOWN).map(cellsOf);
  const lines = [cells[0].map(([name]) => name), ...cells.map((row) => row.map(([, cell]) => cell))];
  const more = rows.length > MOST_SHOWN ? `\n  and ${rows.length - MOST_SHOWN} more` : "";
  return table(lines, labelsOf(rows[0]).length) + more;
}

function formatSummary(library: Library, { totals, changes = [], checks }: Totals): string {
  return [
    `Means, with 95% intervals\n${formatRows(library, totals)}`,
    changes.length > 0 && `Changes\n${formatRows(library, changes)}`,
    checks.length > 0 && `Checks\n${checklist(checks)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
