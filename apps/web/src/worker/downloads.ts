import { formatCsv, formatPrediction, looColumns, report } from "anisofield";
import type { Comparison, Fit, Prediction } from "anisofield";
import { zipSync } from "fflate";
import type { MapChoices } from "../choices";
import { mapFilesOf } from "./files";
import type { Work } from "./work";

export type Download =
  | { readonly name: "fit.json" | "loo.csv"; readonly fit: Fit }
  | { readonly name: "report.html"; readonly fit: Fit; readonly choices: MapChoices }
  | { readonly name: "compare.html"; readonly comparison: Comparison }
  | { readonly name: "map.csv" | "rasters.zip"; readonly prediction: Prediction };

/** Each file is what the command line writes under that name. */
export async function downloadFile(download: Download, work: Work): Promise<File> {
  return new File([(await contentOf(download, work)) as BlobPart], download.name);
}

async function contentOf(download: Download, work: Work): Promise<string | Uint8Array> {
  switch (download.name) {
    case "fit.json":
      return `${JSON.stringify(download.fit)}\n`;
    case "loo.csv":
      return formatCsv(await looColumns(download.fit));
    case "report.html": {
      const { at, ...files } = await mapFilesOf(download.choices);
      return (await report(download.fit, { ...work, ...files, mapAt: at })).html;
    }
    case "compare.html":
      return (await report(download.comparison, work)).html;
    case "map.csv":
      return (await formatPrediction(download.prediction, { format: "csv" }))[0].content;
    case "rasters.zip": {
      const files = await formatPrediction(download.prediction, { format: "geotiff" });
      const entries = files.map(({ layer, content }) => [layer === null ? "map.tif" : `map_${layer}.tif`, content]);
      return zipSync(Object.fromEntries(entries));
    }
  }
}
