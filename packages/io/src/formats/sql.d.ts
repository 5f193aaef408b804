// The build of sql.js that uses none of Node's modules. Given its WebAssembly, it runs in Node too.
declare module "sql.js/dist/sql-wasm-browser.js" {
  export type Value = number | string | Uint8Array | null;
  export interface Database {
    exec(sql: string, parameters?: Value[]): { columns: string[]; values: Value[][] }[];
    close(): void;
  }
  export default function start(options: {
    wasmBinary: Uint8Array;
  }): Promise<{ Database: new (bytes: Uint8Array) => Database }>;
}
