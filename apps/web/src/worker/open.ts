import { InputError } from "@anisofield/core";
import { formatCsv, guessColumns, type ColumnGuess } from "@anisofield/io";
import { parseFit } from "@anisofield/pipeline";
import { demoData } from "anisofield";
import type { Source } from "../choices";
import { bytesOf, tableOf } from "./files";
import { finish, type Finished } from "./finished";
import { likelihoodTraits, type LikelihoodTraits } from "./likelihoods";

const SHOWN_ROWS = 50;

export interface TablePreview {
  readonly columns: readonly string[];
  readonly head: readonly (readonly string[])[];
  readonly rows: number;
  readonly guess: ColumnGuess;
  /** Those that it can be fitted with. Only the worker has their code. */
  readonly likelihoods: Readonly<Record<string, LikelihoodTraits>>;
}

export interface Example {
  readonly file: File;
  readonly note: string;
}

export function example(): Example {
  const { rows, truth } = demoData();
  const columns = (["x", "y", "rainfall"] as const).map((name) => ({ name, values: rows.map((row) => row[name]) }));
  return {
    file: new File([formatCsv(columns)], "example.csv", { type: "text/csv" }),
    note: `Simulated rain gauges, with a true range of ${truth.range}, a ratio of ${truth.ratio} and an azimuth of ${truth.azimuth}°.`,
  };
}

/** A table, or a saved fit: told apart by content. */
export async function openFile(source: Source): Promise<{ table: TablePreview } | { finished: Finished }> {
  const { file } = source;
  const head = await file
    .slice(0, 200)
    .text()
    .catch(() => "");
  if (head.includes('"anisofield-fit"') || file.name === "fit.json") return { finished: await openFit(file) };
  const table = await tableOf(source);
  const shown = Array.from(table.rows.subarray(0, SHOWN_ROWS), (_, i) => table.cells.map((cells) => String(cells[i])));
  return {
    table: {
      columns: table.columns,
      head: shown,
      rows: table.rows.length,
      guess: guessColumns(table),
      likelihoods: likelihoodTraits(),
    },
  };
}

async function openFit(file: File): Promise<Finished> {
  const text = new TextDecoder().decode(await bytesOf(file));
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    const problem = `${file.name} is truncated, or is not JSON.`;
    throw new InputError({ code: "invalid-fit", problem, remedy: "Copy the file again, or fit again." });
  }
  return finish(await parseFit(json, { source: file.name }));
}
