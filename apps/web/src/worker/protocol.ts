import type { ErrorRecord, Progress } from "@anisofield/core";
import type * as calls from "./calls";

export type Calls = typeof calls;

export type Request =
  | { readonly kind: "call"; readonly id: number; readonly name: keyof Calls; readonly input: unknown }
  | { readonly kind: "cancel"; readonly id: number }
  | { readonly kind: "chunk"; readonly name: string; readonly address?: string }
  // The two ends of a channel: the leading worker hands out tasks over it, and another computes them.
  | { readonly kind: "lead" | "help"; readonly port: MessagePort };

export type Reply = { readonly id: number } & ({ progress: Progress } | { output: unknown } | { error: ErrorRecord });

/** A worker asks for a part of its code that it has not needed so far. */
export interface ChunkRequest {
  readonly chunk: string;
}
