import start, { type Database } from "sql.js/dist/sql-wasm-browser.js";
import { SQLITE_BASE64 } from "../generated/sqlite";

let started: ReturnType<typeof start> | undefined;

export async function openDatabase(bytes: Uint8Array): Promise<Database> {
  started ??= start({ wasmBinary: Uint8Array.from(atob(SQLITE_BASE64), (character) => character.charCodeAt(0)) });
  return new (await started).Database(bytes);
}
