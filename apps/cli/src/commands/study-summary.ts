import type { CalibrationSummary, ScoreSummary, StudyResult } from "anisofield/study";
import type { Library } from "../library";
import { table } from "../output";

const MOST_CAUSES = 3;

export function formatStudy(library: Library, summary: StudyResult["summary"]): string {
  return summary.study === "calibration" ? formatCalibration(summary) : formatScores(library, summary);
}

function formatCalibration({ cells }: CalibrationSummary): string {
  const head = ["Truth", "Prior", "Engine", "failed", ...Object.keys(cells[0].coverage), "least KS p", "k-hat > 0.7"];
  const rows = cells.map(({ truth, prior, engine, fits, failed, coverage, ksP, highParetoK }) => {
    const least = Math.min(...Object.values(ksP).map((p) => p ?? NaN));
    return [
      ...[truth, prior, engine, `${failed}/${fits}`],
      ...Object.values(coverage).map((share) => share?.toFixed(3) ?? "-"),
      Number.isNaN(least) ? "-" : least < 0.001 ? "<0.001" : least.toFixed(3),
      highParetoK === null ? "-" : `${(100 * highParetoK).toFixed(1)}%`,
    ];
  });
  return `Coverage of the 95% intervals\n${table([head, ...rows], 3)}`;
}

function formatScores({ formatNumber: format }: Library, { cells, settings, reference, truths }: ScoreSummary): string {
  const show = (value: { mean: number; se: number | null } | null): string =>
    value ? format(value.mean, 2) + (value.se === null ? "" : ` ± ${format(value.se, 2)}`) : "-";
  const parts = (truths.length > 0 ? truths.map(({ name }) => name) : [null]).flatMap((truth) =>
    settings.loo.map((form) => {
      const rows = cells
        .filter((cell) => cell.truth === truth && cell.loo === form)
        .map(({ size, model, fits, failed, scores, differences }) => [
          ...[model, String(size), `${failed}/${fits}`],
          ...Object.values(scores).map((score) => (score ? format(score.mean, 4) : "-")),
          model === reference ? "" : show(differences.crps),
        ]);
      const title = `Mean leave-one-out scores, ${form} form${truth === null ? "" : `, ${truth} truth`} (lower is better)`;
      return `${title}\n${table([["Model", "size", "failed", "RMSE", "CRPS", "DSS", `CRPS − ${reference}`], ...rows])}`;
    }),
  );
  return parts.join("\n\n");
}

export function describeFailures({ fits }: StudyResult): string[] {
  const errors = fits.flatMap(({ error }) => error ?? []);
  if (errors.length === 0) return [];
  const causes = [...new Set(errors)].slice(0, MOST_CAUSES).map((cause) => `  ${cause}`);
  return [`warning (failed-fits): ${errors.length} of ${fits.length} fits failed, and are in no average.`, ...causes];
}
