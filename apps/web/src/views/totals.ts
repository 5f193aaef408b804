import { responseOf, type Estimate, type Total, type Totals } from "@anisofield/pipeline";
import { h, type ComponentChild, type JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { totalCommand } from "../command";
import type { Engine } from "../state/engine";
import type { Result, Results } from "../state/results";
import { useTask } from "../state/task";
import { button, hint, numberField, selectField } from "./controls";
import { checkNotices, errorNotice } from "./notices";
import { progressBar } from "./progress";
import { seriesChart } from "./series";
import { grouped, numberTable } from "./table";

interface Props {
  readonly engine: Engine;
  readonly results: Results;
  readonly result: Result;
}

interface Summed extends Totals {
  readonly threshold?: number;
}

type Quantity = readonly [name: string, of: (total: Total) => Estimate | undefined];

export function TotalSection({ engine, results: { map, mapChoices: choices }, result }: Props): JSX.Element {
  const [summed, setSummed] = useState<Summed>();
  const [threshold, setThreshold] = useState<number>();
  const [shown, setShown] = useState<string>();
  const task = useTask();
  const { fit, origin } = result;
  const { at, boundary, cell, times } = choices;
  useEffect(() => {
    task.reset();
    setSummed(undefined);
  }, [at, boundary, cell, times, ...Object.values(choices.raster ?? {})]);
  const sum = (): void =>
    task.start("Starting", async (work) => {
      setSummed({ ...(await engine.call("sumMap", { fit, choices, threshold }, work)), threshold });
      setShown(undefined);
    });

  const section = (...content: ComponentChild[]): JSX.Element =>
    h("section", { "aria-label": "Totals" }, h("h2", null, "Totals and areas"), ...content);
  const region = at ?? boundary;
  if (!region || map?.prediction.summary.fieldOnly) {
    const needed = region ? "the covariates" : "a boundary or a grid table";
    return section(h("p", null, `To sum the value over a region, give the map ${needed} first.`));
  }

  const { label, mapped, unit } = responseOf(fit.summary, fit.data.columns);
  const area = fit.summary.data.unit ? `${fit.summary.data.unit}²` : "squared units of the coordinates";
  const limit = [summed?.threshold, unit].filter((part) => part !== undefined && part !== null).join(" ");
  const quantities: Quantity[] = [
    [`Area below ${limit}, in ${area}`, ({ below }) => below?.[0]],
    [`Area above ${limit}, in ${area}`, ({ exceed }) => exceed?.[0]],
    [`Total of ${mapped} × area, in ${unit ? `${unit} × ` : ""}${area}`, (each) => each.total],
    [`Average of ${label}`, ({ average }) => average],
  ];
  return section(
    h("p", null, `Sum ${mapped} over ${region.name}. With a threshold, you also get the area above and below it.`),
    at && boundary && hint(`The sum takes every cell of ${at.name}, including those outside ${boundary.name}.`),
    h(
      "div",
      { class: "row inputs" },
      numberField(
        { option: "total-threshold", label: "Threshold for the area", empty: "none" },
        threshold,
        setThreshold,
      ),
      button("Compute the totals", sum),
    ),
    progressBar(task, "Summing"),
    errorNotice(task.error, "total"),
    summed && [
      checkNotices(summed.checks, undefined, "total"),
      totalsView(summed.totals, quantities.filter(([, of]) => of(summed.totals[0])), shown, setShown), // prettier-ignore
      h(
        "pre",
        { tabIndex: 0, role: "group", "aria-label": "Command" },
        totalCommand(origin, choices, summed.threshold),
      ),
    ],
  );
}

/** At one time, every quantity. At several, the chosen one over time. */
function totalsView(
  totals: readonly Total[],
  quantities: readonly Quantity[],
  shown: string | undefined,
  onShow: (name?: string) => void,
): ComponentChild {
  const row = (name: string, { mean, lower, upper }: Estimate): string[] => [
    ...[name, grouped(mean)],
    `${grouped(lower)} to ${grouped(upper)}`,
  ];
  const table = (first: string, rows: string[][]): ComponentChild =>
    numberTable("Totals", [first, "Mean", "95% interval"], rows);
  if (totals.length === 1) {
    const rows = quantities.map(([name, of]) => row(name, of(totals[0]) as Estimate));
    return table(String(totals[0].time ?? "Quantity"), rows);
  }
  const [name, of] = quantities.find(([each]) => each === shown) ?? quantities[0];
  const series = totals.map((each) => ({ ...(of(each) as Estimate), time: each.time ?? "" }));
  const others = quantities.slice(1).map(([each]) => [each, each] as const);
  const rows = series.map((each) => row(String(each.time), each));
  return h(
    "div",
    { class: "halves by-time" },
    h(
      "div",
      null,
      selectField({ option: "total-quantity", label: "Quantity", empty: quantities[0][0] }, others, shown, onShow),
      seriesChart(series, name),
    ),
    table("Time", rows),
  );
}
