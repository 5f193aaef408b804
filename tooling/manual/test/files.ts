import { formatGeoTiff } from "@anisofield/io";
import { beringData, demoData, fit } from "anisofield";

const YEARS = [2004, 2012, 2017, 2022];
/** The tutorial's summers, at stations that are spread over the shelf. */
const SOME_HAULS = /^(2018|2022|2024),[BFJN]-(04|08|18|22|26),/;

const QUICK = { field: "exact", engine: "laplace", loo: false } as const;

const gauges = demoData().rows.slice(0, 20);

const stations = (rows: typeof gauges): string =>
  `x,y,rainfall,rain,zinc,dist,altitude\n${rows.map(({ x, y, rainfall: z }) => [x, y, z, z, z, x / 100, y / 100]).join("\n")}`;

function survey(): string {
  const rows = gauges.map(({ x, y, rainfall }, i) => {
    const count = Math.max(Math.round(rainfall / 60) - 13, 0);
    const measured = [Math.sign(count), count, 30, count, 1 + (i % 3), rainfall, 20, 1.7 * count, count || "<1"];
    return [x, y, ...measured, (7 * i) % 20, "ABC"[i % 3], YEARS[i % 2]];
  });
  const head = "x,y,present,positive,tested,count,hours,weight,weight_sd,catch,cadmium,depth,vessel,year";
  return [head, ...rows].join("\n");
}

function strata(): string {
  const ring = (west: number) => [0, 1, 2, 3, 0].map((k) => [west + 400 * Number(k === 1 || k === 2), k < 2 ? 10 : 80]);
  const features = [-340, 60].map((west, k) => ({
    type: "Feature",
    properties: { stratum: "AB"[k] },
    geometry: { type: "Polygon", coordinates: [ring(west)] },
  }));
  return JSON.stringify({ type: "FeatureCollection", features });
}

/** Tiny stand-ins for the files that the manual's commands name, by their paths. */
export async function manualFiles(): Promise<Record<string, string | Uint8Array>> {
  const cells = Array.from({ length: 30 }, (_, k) => ({
    x: 20 * (k % 6),
    y: 20 * Math.floor(k / 6),
    rainfall: 900,
  }));
  const grid = { west: -80, north: 200, cellWidth: 150, cellHeight: 150, columns: 2, rows: 2 };
  const raster = await formatGeoTiff({ grid, values: [0.1, 0.9, 0.2, 0.8], crs: "EPSG:28992" });
  const visits = gauges.map((row, i) => ({ ...row, year: YEARS[i % YEARS.length] }));
  const inTime = await fit(visits, { value: "rainfall", time: "year", ...QUICK });
  const { csv, outline } = await beringData();
  const hauls = (keep: RegExp) =>
    csv
      .split("\n")
      .filter((line, i) => i === 0 || (SOME_HAULS.test(line) && keep.test(line)))
      .join("\n");
  const each = <Content>(names: string[], content: Content) => Object.fromEntries(names.map((name) => [name, content]));
  return {
    ...each(["demo/simulated.csv", "stations.csv", "samples.csv", "points.csv"], stations(gauges)),
    ...each(["survey.csv", "visits.csv"], survey()),
    ...each(["dist.tif", "elev.tif"], raster),
    ...each(["cod/fit.json", "shelf/fit.json"], JSON.stringify(inTime)),
    "anisofield-demo/fit.json": JSON.stringify(await fit(gauges, { value: "rainfall", ...QUICK })),
    ...each(["demo/bering-2022.csv", "anisofield-demo/bering-2022.csv"], hauls(/^2022/)),
    "recent.csv": hauls(/^/),
    "demo/survey.geojson": outline,
    "grid.csv": stations(cells),
    "strata.geojson": strata(),
  };
}
