import { InputError } from "@anisofield/core";

const CREDIT =
  "Bottom temperatures of the eastern Bering Sea, measured by NOAA's Alaska Fisheries Science Center in its summer trawl survey.";

export interface BeringData {
  /** The hauls as CSV, with the columns year, station, date, lon, lat, depth (m) and bottom_temp (°C). */
  readonly csv: string;
  /** An outline around the survey's stations, as GeoJSON. */
  readonly outline: string;
  /** A sentence to show beside the data. */
  readonly credit: string;
}

/** NOAA's Bering Sea hauls of one summer, or of all from 1982 to 2024. They are loaded on the first call. */
export async function beringData({ year }: { readonly year?: number } = {}): Promise<BeringData> {
  const { hauls, outline } = await import("./bering-files");
  if (year === undefined) return { csv: hauls, outline, credit: CREDIT };
  const [header, ...rows] = hauls.split("\n");
  const summer = rows.filter((row) => row.startsWith(`${year},`));
  if (summer.length === 0) {
    const remedy = "Choose a year from 1982 to 2024, other than 2020.";
    throw new InputError({ code: "invalid-option", problem: `The Bering Sea data has no hauls in ${year}.`, remedy });
  }
  return { csv: [header, ...summer, ""].join("\n"), outline, credit: CREDIT };
}
