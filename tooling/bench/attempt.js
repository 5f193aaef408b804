import { isInputError, parseFit } from "anisofield";

/** A fit as it comes back from its file. A NaN or an infinity becomes null in JSON, which the reader refuses. */
export const reopened = (fitted) => parseFit(JSON.parse(JSON.stringify(fitted)));

export const warningsOf = ({ checks }) =>
  checks.filter(({ severity }) => severity === "warning").map(({ code }) => code);

/** Runs one awkward case, counts it in `row` as a fit, a refusal or a fault, and logs the text that `work` returns. */
export async function attempt(row, label, work) {
  const start = process.cpuUsage().user;
  let outcome;
  try {
    outcome = await work();
    row.Fits++;
  } catch (error) {
    const refused = isInputError(error) && error.code !== "invalid-fit";
    row[refused ? "Refused" : "Faults"]++;
    outcome = refused ? `REFUSED ${error.problem}` : `FAULT ${error.stack}`;
  }
  const seconds = (process.cpuUsage().user - start) / 1e6;
  row.Slowest = Math.max(row.Slowest, seconds);
  console.error(`${label}: ${seconds.toFixed(1)} s, ${outcome}`);
}
