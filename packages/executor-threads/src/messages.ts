import type { ErrorRecord, Json } from "@anisofield/core";

/** Every thread gets the whole batch, and claims its next task by advancing the shared cursor. */
export interface Batch {
  readonly id: number;
  readonly inputs: readonly Json[];
  readonly cursor: Int32Array;
}

/** A worker takes one job at a time. A null job lets it drop the last one. */
export type Request = { readonly job: { readonly name: string; readonly context: Json } | null } | Batch;

export type Reply = { readonly id: number; readonly index: number } & (
  { readonly output: Json } | { readonly error: ErrorRecord }
);

export function claim({ cursor, inputs }: Batch): number | undefined {
  const index = Atomics.add(cursor, 0, 1);
  return index < inputs.length ? index : undefined;
}
