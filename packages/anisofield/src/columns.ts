import { frameTransform, type OutputColumn } from "@anisofield/io";
import { scoredIndices, type Comparison, type Fit, type ModelChoice, type Pointwise } from "@anisofield/pipeline";

/** The two coordinate columns of interleaved points. */
export function coordinateColumns({ x, y }: { x: string; y: string }, points: Float64Array): OutputColumn[] {
  return [x, y].map((name, axis) => ({ name, values: points.filter((_, k) => k % 2 === axis) }));
}

/** The results follow the user's own columns, any of which steps aside if it has a result's name. */
export function joinColumns(own: readonly OutputColumn[], results: readonly OutputColumn[]): OutputColumn[] {
  const reserved = new Set(results.map(({ name }) => name));
  const taken = new Set([...reserved, ...own.map(({ name }) => name)]);
  const free = (name: string): string => (taken.has(name) ? free(`${name}_input`) : name);
  return [
    ...own.map((column) => (reserved.has(column.name) ? { ...column, name: free(column.name) } : column)),
    ...results,
  ];
}

/** A score for each observation, empty where it has none. */
function everyRow(scores: readonly number[], pointwise: Pointwise, count: number): Float64Array {
  const column = new Float64Array(count).fill(NaN);
  scoredIndices(pointwise, count).forEach((i, k) => (column[i] = scores[k]));
  return column;
}

/** The content of loo.csv: each observation with its prediction from the others. Empty without leave-one-out. */
export async function looColumns({ data, loo }: Fit): Promise<OutputColumn[]> {
  if (!loo) return [];
  const points = (await frameTransform(data.frame)).fromPlane(Float64Array.from(data.points));
  const column = (name: string, scores: readonly number[]): OutputColumn => ({
    name,
    values: everyRow(scores, loo, data.values.length),
  });
  const names = ["mean", "sd", "lower", "upper", "pit", "crps", "dss"] as const;
  const results = [
    { name: "row", values: data.rows },
    { name: "observed", values: data.values },
    ...names.map((name) => column(name, loo[name])),
    column("log_score", loo.log),
    ...(loo.paretoK ? [column("pareto_k", loo.paretoK)] : []),
  ];
  // A plugin's column comes last, and takes a suffix if its name is in use.
  const plugins = Object.entries(loo.plugins ?? {}).map(([name, scores]) =>
    column(results.some((other) => other.name === name) ? `${name}_score` : name, scores),
  );
  return joinColumns(coordinateColumns(data.frame, points), [...results, ...plugins]);
}

/** The content of compare.csv: each observation with every model's prediction of it, and its scores. */
export async function comparisonColumns({
  summary,
  fits: [{ data }],
  pointwise,
}: Comparison | ModelChoice): Promise<OutputColumn[]> {
  const points = (await frameTransform(data.frame)).fromPlane(Float64Array.from(data.points));
  const scores = summary.models.flatMap(({ name: model }, m) =>
    (["mean", "sd", "crps", "dss", "log"] as const).map((name) => ({
      name: `${model}_${name === "log" ? "log_score" : name}`,
      values: everyRow(pointwise[m][name], pointwise[m], data.values.length),
    })),
  );
  const diagnostics = summary.models.flatMap(({ name: model }, m) =>
    Object.entries({ pit: pointwise[m].pit, pareto_k: pointwise[m].paretoK }).flatMap(([name, column]) =>
      column ? [{ name: `${model}_${name}`, values: everyRow(column, pointwise[m], data.values.length) }] : [],
    ),
  );
  return joinColumns(coordinateColumns(data.frame, points), [
    { name: "row", values: data.rows },
    { name: "observed", values: data.values },
    ...scores,
    ...diagnostics,
  ]);
}
