import { beringData, demoData, formatCsv } from "anisofield";
import type { Choices } from "../choices";

/** All 376 stations were visited that summer, and the direction along the shelf is clear. */
const SUMMER = 2022;
/** The cold water all but vanished in these years. */
const SUMMERS = [2016, 2017, 2018, 2019];

export interface Example {
  readonly file: File;
  readonly note: string;
  readonly choices?: Choices;
  /** For the map. */
  readonly boundary?: File;
}

const csvFile = (text: string, name: string): File => new File([text], name, { type: "text/csv" });

async function bering(years: readonly number[], choices?: Choices): Promise<Example> {
  const summers = await Promise.all(years.map((year) => beringData({ year })));
  const rows = summers.map(({ csv }, k) => (k === 0 ? csv : csv.slice(csv.indexOf("\n") + 1)));
  const span = [...new Set([years[0], years.at(-1)])];
  return {
    file: csvFile(rows.join(""), `bering-${span.join("-")}.csv`),
    note: `${summers[0].credit} These hauls are from ${span.join(" to ")}.`,
    choices: { value: "bottom_temp", unit: "°C", ...choices },
    boundary: new File([summers[0].outline], "survey.geojson"),
  };
}

const EXAMPLES = {
  bering: (): Promise<Example> => bering([SUMMER]),
  beringInTime: (): Promise<Example> => bering(SUMMERS, { time: "year" }),

  simulated(): Example {
    const { rows, truth } = demoData();
    const columns = (["x", "y", "rainfall"] as const).map((name) => ({ name, values: rows.map((row) => row[name]) }));
    return {
      file: csvFile(formatCsv(columns), "simulated.csv"),
      note: `Simulated rain gauges, with a true range of ${truth.range}, a ratio of ${truth.ratio} and an azimuth of ${truth.azimuth}°.`,
    };
  },
};

export type ExampleName = keyof typeof EXAMPLES;

export const example = async (name: ExampleName): Promise<Example> => EXAMPLES[name]();
