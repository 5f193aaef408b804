import type { MessagePort } from "node:worker_threads";
import type { ErrorRecord } from "@anisofield/core";
import type { Address } from "./address";
import type { ModuleSource } from "./lane";

export interface QueueSettings {
  readonly address: Address;
  readonly source: ModuleSource | MessagePort;
  readonly threads: number;
  readonly lostAfter: number;
}

export type QueueEvent =
  | { readonly kind: "ready" | "stopped" }
  | { readonly kind: "notice"; readonly message: string }
  | { readonly kind: "failed"; readonly error: ErrorRecord };
