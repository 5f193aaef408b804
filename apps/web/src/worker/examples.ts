import { beringData, demoData, formatCsv } from "anisofield";
import type { Choices } from "../choices";

/** All 376 stations were visited that summer, and the direction along the shelf is clear. */
const SUMMER = 2022;

export interface Example {
  readonly file: File;
  readonly note: string;
  readonly choices?: Choices;
}

const csvFile = (text: string, name: string): File => new File([text], name, { type: "text/csv" });

const EXAMPLES = {
  async bering(): Promise<Example> {
    const { csv, credit } = await beringData({ year: SUMMER });
    return {
      file: csvFile(csv, `bering-${SUMMER}.csv`),
      note: `${credit} These hauls are from ${SUMMER}.`,
      choices: { value: "bottom_temp", unit: "°C" },
    };
  },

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
