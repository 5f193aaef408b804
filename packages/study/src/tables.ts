import type { CalibrationStudy } from "./calibration/calibration";
import { PARAMETERS, type Estimate } from "./numbers";
import { intervalScoreOf, SCORES, type ScoreStudy } from "./scores/summary";

export type StudyResult = CalibrationStudy | ScoreStudy;

type Row = Readonly<Record<string, string | number | null | undefined>>;

/** A tidy table. Null is an empty cell. */
export interface StudyTable {
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly values: readonly (string | number | null)[] }[];
}

export const isCalibration = (study: StudyResult): study is CalibrationStudy => study.summary.study === "calibration";

const table = (name: string, rows: readonly Row[]): StudyTable => ({
  name,
  columns: Object.keys(rows[0]).map((key) => ({ name: key, values: rows.map((row) => row[key] ?? null) })),
});

/** A row for each fit, for each fit and parameter, and for each statistic of the summary. Failed fits keep their rows. */
export function studyTables(study: StudyResult): StudyTable[] {
  return isCalibration(study) ? calibrationTables(study) : scoreTables(study);
}

function calibrationTables({ fits, summary }: CalibrationStudy): StudyTable[] {
  const perFit = fits.map(({ truth, replicate, prior, engine, result, error }) => ({
    ...{ truth, replicate, prior, engine },
    complexity: result?.complexity,
    pareto_k: result?.paretoK,
    ess: result?.ess,
    divergence: result?.divergence,
    converged: result && Number(result.converged),
    evaluations: result?.evaluations,
    interpolation_error: result?.interpolationError,
    error,
  }));
  const perParameter = fits.flatMap(({ truth, replicate, prior, engine, theta, result }) =>
    PARAMETERS.map((parameter, k) => ({
      ...{ truth, replicate, prior, engine, parameter, true_value: theta[k] },
      map: result?.map[k],
      map_error: result && Math.abs(result.map[k] - theta[k]),
      lower: result?.lower[k],
      upper: result?.upper[k],
      length: result && result.upper[k] - result.lower[k],
      covered: result && Number(result.lower[k] <= theta[k] && theta[k] <= result.upper[k]),
      rank: result?.rank[k],
    })),
  );
  const cells = summary.cells.flatMap(({ truth, prior, engine, ...cell }) =>
    PARAMETERS.map((parameter) => ({
      ...{ truth, prior, engine, parameter, fits: cell.fits, failed: cell.failed },
      coverage: cell.coverage[parameter],
      ks_statistic: cell.ksStatistic[parameter],
      ks_band: cell.ksBand,
      ks_p: cell.ksP[parameter],
      median_map_error: cell.medianMapError[parameter],
      median_length: cell.medianLength[parameter],
    })),
  );
  return [table("fits", perFit), table("parameters", perParameter), table("summary", cells)];
}

function scoreTables({ fits, summary }: ScoreStudy): StudyTable[] {
  const synthetic = summary.study === "synthetic";
  const truthOf = (truth: string | null): Row => (synthetic ? { truth } : {});
  const perFit = fits.map(({ truth, size, repeat, model, loo, result, error }) => ({
    ...{ ...truthOf(truth), size, repeat, model, loo },
    ...Object.fromEntries(SCORES.map((score) => [score, result?.[score]])),
    coverage: result?.coverage,
    log_evidence: result?.logEvidence,
    pareto_k: result?.paretoK,
    error,
  }));
  // The posterior is the same under each form of leave-one-out.
  const first = ({ loo }: { loo: string }): boolean => loo === summary.settings.loo[0];
  const perParameter = fits.filter(first).flatMap((fit) =>
    PARAMETERS.map((parameter, k) => ({
      ...{ ...truthOf(fit.truth), size: fit.size, repeat: fit.repeat, model: fit.model, parameter },
      lower: fit.result?.lower[k],
      upper: fit.result?.upper[k],
      ...(synthetic ? { true_value: fit.theta?.[k], interval_score: intervalScoreOf(fit, k) } : {}),
    })),
  );
  const cells = summary.cells.flatMap((cell) => {
    const { truth, size, model, fits, failed, intervalScores } = cell;
    const row = (loo: string | null, score: string, value: Estimate | null, gap?: Estimate | null): Row => ({
      ...{ ...truthOf(truth), size, model, loo, score, fits, failed },
      ...{ mean: value?.mean, se: value?.se, difference: gap?.mean, difference_se: gap?.se },
    });
    const intervals = intervalScores && first(cell) ? Object.entries(intervalScores) : [];
    return [
      ...SCORES.map((score) => row(cell.loo, score, cell.scores[score], cell.differences[score])),
      ...intervals.map(([parameter, value]) => row(null, `interval_${parameter}`, value)),
    ];
  });
  return [table("fits", perFit), table("parameters", perParameter), table("summary", cells)];
}
