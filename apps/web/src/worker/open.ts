import { guessColumns, type ColumnGuess } from "@anisofield/io";
import { parseFit } from "@anisofield/pipeline";
import type { Source } from "../choices";
import { isFitFile, jsonOf, tableOf } from "./files";
import { finish, type Finished } from "./finished";
import { likelihoodTraits, type LikelihoodTraits } from "./likelihoods";

const SHOWN_ROWS = 50;

export interface TablePreview {
  readonly columns: readonly string[];
  readonly head: readonly (readonly string[])[];
  readonly rows: number;
  readonly guess: ColumnGuess;
  readonly otherSheets: readonly string[];
  /** Those that the worker has loaded so far. */
  readonly likelihoods: Readonly<Record<string, LikelihoodTraits>>;
}

/** A table, or a saved fit: told apart by content. */
export async function openFile(source: Source): Promise<{ table: TablePreview } | { finished: Finished }> {
  const { file } = source;
  if (await isFitFile(file))
    return { finished: finish(await parseFit(await jsonOf(file, "invalid-fit"), { source: file.name })) };
  const table = await tableOf(source);
  const shown = Array.from(table.rows.subarray(0, SHOWN_ROWS), (_, i) => table.cells.map((cells) => String(cells[i])));
  return {
    table: {
      columns: table.columns,
      head: shown,
      rows: table.rows.length,
      guess: guessColumns(table),
      otherSheets: table.otherSheets?.map(({ name }) => name) ?? [],
      likelihoods: likelihoodTraits(),
    },
  };
}
