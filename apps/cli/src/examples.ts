import type { Library } from "./library";

/** A summer with all 376 stations, and a clear direction along the shelf. */
const BERING_YEAR = 2022;

interface File {
  readonly name: string;
  readonly content: string;
}

interface Example {
  readonly introduction: string;
  /** The table that is fitted. */
  readonly data: File;
  /** What else is written beside it. */
  readonly others: readonly File[];
  readonly options: Readonly<Record<string, string>>;
  readonly truth?: Readonly<Record<string, number>>;
  /** What --json says of the data. */
  readonly json: object;
}

type Loader = (library: Library, flags: { readonly seed?: number }) => Example | Promise<Example>;

const simulated: Loader = (library, flags) => {
  const { rows, truth } = library.demoData(flags);
  const columns = (["x", "y", "rainfall"] as const).map((name) => ({ name, values: rows.map((row) => row[name]) }));
  return {
    introduction: `This data is simulated: ${rows.length} rain gauges, drawn from the model with the truth shown below.`,
    data: { name: "simulated.csv", content: library.formatCsv(columns) },
    others: [],
    options: { value: "rainfall" },
    truth,
    json: { simulated: true, truth },
  };
};

const bering: Loader = async (library) => {
  const { csv, outline, credit } = await library.beringData();
  const summer = await library.beringData({ year: BERING_YEAR });
  return {
    introduction: `${credit} This fit is of ${BERING_YEAR}; bering.csv has every summer since 1982.`,
    data: { name: `bering-${BERING_YEAR}.csv`, content: summer.csv },
    others: [
      { name: "bering.csv", content: csv },
      { name: "survey.geojson", content: outline },
    ],
    // With a few hundred points, the exact field is about three times as quick as a mesh.
    options: { value: "bottom_temp", unit: "°C", field: "exact" },
    json: { simulated: false, credit },
  };
};

export const EXAMPLES: Readonly<Record<"simulated" | "bering", Loader>> = { simulated, bering };
