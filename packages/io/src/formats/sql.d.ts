// The build of sql.js that carries its WebAssembly inside, and so needs no file or request.
declare module "sql.js/dist/sql-wasm-inline.js" {
  export type Value = number | string | Uint8Array | null;
  export interface Database {
    exec(sql: string, parameters?: Value[]): { columns: string[]; values: Value[][] }[];
    close(): void;
  }
  export default function start(): Promise<{ Database: new (bytes: Uint8Array) => Database }>;
}
