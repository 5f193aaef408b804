import type { OutputColumn } from "@anisofield/io";
import type { Estimate, Total, TotalChange, Totals } from "@anisofield/pipeline";

const STATISTICS = ["mean", "median", "sd", "lower", "upper"] as const;

function estimatesOf({ total, average, exceed = [], below = [] }: Total | TotalChange): Record<string, Estimate> {
  const areas = Object.entries({ exceed, below }).flatMap(([side, each]) =>
    each.map((area) => [`${side}_${area.threshold}`, area]),
  );
  return { total, average, ...Object.fromEntries(areas) };
}

/** The content of the CSV file: a row for each total, and then one for each change, which alone has a `change_from`. */
export function totalColumns({ totals, changes }: Totals): OutputColumn[] {
  const rows = [...totals, ...(changes ?? [])];
  const estimates = rows.map(estimatesOf);
  return [
    { name: "time", values: rows.map((row) => ("to" in row ? row.to : row.time)) },
    ...(changes ? [{ name: "change_from", values: rows.map((row) => ("from" in row ? row.from : null)) }] : []),
    { name: "region", values: rows.map(({ region }) => region) },
    { name: "area", values: rows.map((row) => ("area" in row ? row.area : null)) },
    ...Object.keys(estimates[0]).flatMap((name) =>
      STATISTICS.map((statistic) => ({
        name: `${name}_${statistic}`,
        values: estimates.map((each) => each[name][statistic]),
      })),
    ),
    { name: "omitted_area", values: rows.map((row) => ("omitted" in row ? row.omitted.area : null)) },
  ];
}
