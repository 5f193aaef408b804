import { InputError, type Check, type Observations, type Plugin, type WorkOptions } from "@anisofield/core";
import { formatCsv, guessColumns, readTable, toObservations, type ColumnGuess, type Table } from "@anisofield/io";
import { parseFit, summarizePrior, type PriorSummary } from "@anisofield/pipeline";
import { defaultPlugins, demoData, type BoundaryInput } from "anisofield";
import type { Analysis, Source } from "../choices";
import type { Scene } from "../map/scene";
import { finish, type Finished } from "./finished";
import { pointScene } from "./scenes";

const SHOWN_ROWS = 50;

export interface Work extends WorkOptions {
  readonly plugins: readonly Plugin[];
}

export interface TablePreview {
  readonly columns: readonly string[];
  readonly head: readonly (readonly string[])[];
  readonly rows: number;
  readonly guess: ColumnGuess;
}

export interface Inspection {
  readonly scene: Scene;
  readonly used: number;
  readonly unit: string | null;
  readonly checks: readonly Check[];
  readonly prior: PriorSummary;
}

const bytesOf = async (file: File): Promise<Uint8Array> => {
  try {
    return new Uint8Array(await file.arrayBuffer());
  } catch {
    const problem = `${file.name} cannot be read. It may be a folder, too large, or changed since it was chosen.`;
    throw new InputError({ code: "unreadable", problem, remedy: "Choose the file again." });
  }
};

let latest: { key: string; table: Promise<Table> } | undefined;

/** Every change to the form asks for the table again, so the last one is kept. */
export function tableOf({ id, file, dialect }: Source): Promise<Table> {
  const key = JSON.stringify([id, dialect]);
  if (latest?.key !== key) {
    latest = { key, table: bytesOf(file).then((bytes) => readTable(bytes, { ...dialect, source: file.name })) };
  }
  return latest.table;
}

export const gridOf = async (file?: File): Promise<Table | undefined> =>
  file && readTable(await bytesOf(file), { source: file.name });

export const boundaryOf = async (file?: File): Promise<BoundaryInput | undefined> =>
  file && { content: await bytesOf(file), source: file.name };

export async function observe({ source, choices }: Analysis): Promise<Observations> {
  const table = await tableOf(source);
  if (choices.value !== undefined) return toObservations(table, { ...choices, value: choices.value });
  throw new InputError({
    code: "missing-column",
    problem: "No column is chosen to map.",
    remedy: "Choose one with --value.",
  });
}

export function exampleFile(): File {
  const { rows } = demoData();
  const columns = (["x", "y", "rainfall"] as const).map((name) => ({ name, values: rows.map((row) => row[name]) }));
  return new File([formatCsv(columns)], "example.csv", { type: "text/csv" });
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
  return { table: { columns: table.columns, head: shown, rows: table.rows.length, guess: guessColumns(table) } };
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

/** The points and the prior as a fit would take them, or that fit's refusal. */
export async function inspect(analysis: Analysis, { signal }: Work): Promise<Inspection> {
  const observations = await observe(analysis);
  signal?.throwIfAborted();
  return {
    prior: summarizePrior(observations, { ...analysis.choices, boundary: undefined, plugins: defaultPlugins }),
    scene: await pointScene(observations),
    used: observations.values.length,
    unit: observations.frame?.unit ?? null,
    checks: observations.checks ?? [],
  };
}
