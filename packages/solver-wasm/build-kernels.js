// Compiles assembly/ and inlines the result, so that the package loads no file at run time.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const flags = "-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --outFile kernels.wasm";
let binary;
const { error, stderr } = await asc.main(["assembly/index.ts", ...flags.split(" ")], {
  writeFile: (_name, contents) => void (binary = contents),
});
if (error) throw new Error(stderr.toString(), { cause: error });

mkdirSync("src/generated", { recursive: true });
writeFileSync(
  "src/generated/kernels.ts",
  `export const KERNELS_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
