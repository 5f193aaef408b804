import { createCheck, phrasesOf, say } from "@anisofield/core";
import { formatNumber, responseOf, type Comparison } from "@anisofield/pipeline";
import { h, type ComponentChild, type JSX } from "preact";
import { useState } from "preact/hooks";
import { save } from "../save";
import type { Engine } from "../state/engine";
import type { Result } from "../state/results";
import { useTask } from "../state/task";
import { button, hint } from "./controls";
import { checkNotices, errorNotice } from "./notices";
import { progressBar } from "./progress";
import { numberTable } from "./table";

interface Props {
  readonly engine: Engine;
  readonly result: Result;
}

export function ComparisonSection({ engine, result: { origin, fit } }: Props): JSX.Element {
  const [comparison, setComparison] = useState<Comparison>();
  const task = useTask();
  const saved = origin instanceof File;
  const compare = (): void =>
    task.start("Starting", async (work) => {
      engine.addHelpers();
      setComparison(await engine.call("compareFit", saved ? fit : origin, work));
    });
  const download = (of: Comparison): void =>
    task.start("Drawing the report", async (work) =>
      save(await engine.call("downloadFile", { name: "compare.html", comparison: of }, work)),
    );

  return h(
    "section",
    { "aria-label": "Comparison" },
    h("h2", null, "Is the direction real?"),
    h(
      "p",
      { class: comparison && "lead", "aria-live": "polite" },
      comparison?.summary.verdict ??
        "The isotropic model has the same range in every direction. Fit both, and see which the data favours.",
    ),
    saved &&
      hint(
        "Both are fitted anew from the file's data, mesh, transform and prior thresholds, with no parameter held and other settings at their defaults.",
      ),
    comparison && scores(comparison),
    comparison
      ? button("Download the comparison", () => download(comparison))
      : button("Compare with the isotropic model", compare),
    progressBar(task, "Comparing"),
    errorNotice(task.error),
  );
}

function scores({ summary: { models } }: Comparison): ComponentChild {
  const names = ["Anisotropic", "Isotropic"];
  const rows = models.map(({ logEvidence, scores: { rmse, crps, log, coverage } }, m) => [
    ...[names[m], logEvidence?.toFixed(1) ?? "none", formatNumber(rmse), formatNumber(crps), formatNumber(log)],
    `${Math.round(100 * coverage)}%`,
  ]);
  const byLog = responseOf(models[0].fit).link ?? models[0].fit.options?.censored;
  const { mean, se } = models[1].differences[byLog ? "log" : "crps"];
  return [
    numberTable("Scores", ["Model", "Log evidence", "RMSE", "CRPS", "Log score", "95% coverage"], rows),
    hint(
      "Higher evidence is better. RMSE, CRPS and the log score are errors in predicting each measurement from the others, so lower is better. " +
        `The isotropic model's ${byLog ? "log score" : "CRPS"} is ${formatNumber(Math.abs(mean), 2)} ${mean > 0 ? "higher" : "lower"}, with a standard error of ${formatNumber(se, 2)}.`,
    ),
    models.map(({ fit }, m) =>
      checkNotices(
        fit.checks.map((check) => {
          const { cause, remedy } = phrasesOf(check);
          return createCheck(check.severity, check.code, say`${names[m]} model: ${cause}`, remedy);
        }),
        ["warning"],
      ),
    ),
  ];
}
