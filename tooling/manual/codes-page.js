// The text of docs/codes.md: the codes and their kinds from the sources, and their meanings from meanings.json.
import { format } from "prettier";
import { readJson } from "../release/workspace.js";
import { findCodes } from "./find-codes.js";

const KINDS = ["error", "warning", "note"];

const INTRODUCTION = `# Checks and errors

<!-- Written by \`pnpm docs:codes\` from the sources and tooling/manual/meanings.json. Make changes there. -->

Every check and every error has a code, which stays the same in later versions. Its message names the cause in your data
and says what to do.

- An **error** stops the work, and the command exits with 2. Only \`internal\` exits with 1.
- A **warning** means that the result may mislead you. The result is still written, and the command exits with 0.
- A **note** says how something was read or computed.

[Reading the results](results.md#checks) gives the thresholds of a fit's checks. A plugin may add codes of its own.`;

export function codesPage() {
  const found = findCodes();
  const meanings = readJson(new URL("meanings.json", import.meta.url));
  const faults = [
    ...[...found.keys()].filter((code) => !meanings[code]).map((code) => `add "${code}"`),
    ...Object.keys(meanings)
      .filter((code) => !found.has(code))
      .map((code) => `remove "${code}"`),
  ];
  if (faults.length > 0) throw new Error(`In tooling/manual/meanings.json, ${faults.join(", ")}.`);
  const rows = [...found.keys()]
    .sort()
    .map(
      (code) =>
        `| \`${code}\` | ${KINDS.filter((kind) => found.get(code).has(kind)).join(" or ")} | ${meanings[code]} |`,
    );
  const table = ["| Code | Kind | Meaning |", "| - | - | - |", ...rows].join("\n");
  return format(`${INTRODUCTION}\n\n${table}`, { parser: "markdown", printWidth: 120 });
}
