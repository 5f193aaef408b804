import { fileURLToPath } from "node:url";
import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint({ cwd: fileURLToPath(new URL("../../..", import.meta.url)) });

test.each([
  ['"Raise --max-edge."', 1],
  ['"--x"', 1],
  ['"Give a larger --cell: 2,700 by 2,700 cells fit."', 1],
  ["`Give (--threads) ${1}.`", 1],
  ["`Give --${1}.`", 1],
  ["say`Give ${1} or --tail.`", 1],
  ['say`Raise ${option("maxEdge")}.`', 0],
  ['"Run ogr2ogr -t_srs EPSG:4326."', 0],
  ['":root { --ink: #222; --gap:4px; color: var(--ink) } <!--note--> a--b"', 0],
])("%s has %i literal flags", async (code, count) => {
  const [{ messages }] = await eslint.lintText(`export default ${code};`, { filePath: "packages/io/src/example.ts" });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(Array(count).fill("no-restricted-syntax"));
});
