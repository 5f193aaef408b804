import { InputError, option, say, type Observations } from "@anisofield/core";
import { readTable, toObservations, type Table } from "@anisofield/io";
import type { BoundaryInput } from "anisofield";
import type { Analysis, Source } from "../choices";

export const bytesOf = async (file: File): Promise<Uint8Array> => {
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
    remedy: say`Choose one with ${option("value")}.`,
  });
}
