import { extname } from "node:path";
import { InputError, option, say } from "@anisofield/core";
import { writeAtomic } from "@anisofield/io/node";
import type { PredictionFigure } from "../predict/figures";

/** The format that a path's extension names. */
export function figureFormat(path: string): "png" | "svg" {
  const format = extname(path).slice(1).toLowerCase();
  if (format === "png" || format === "svg") return format;
  const problem = `The name ${path} does not say which kind of figure to write.`;
  throw new InputError({ code: "invalid-option", problem, remedy: say`End ${option("figure")} with .png or .svg.` });
}

/** Writes the first figure to map.png, say, and the others beside it: map_sd.png and so on. Returns their paths. */
export async function writePredictionFigures(path: string, figures: readonly PredictionFigure[]): Promise<string[]> {
  const png = figureFormat(path) === "png" ? (await import("@anisofield/report/node")).figurePng : undefined;
  const extension = extname(path);
  const paths = figures.map(({ name }, k) =>
    k === 0 ? path : `${path.slice(0, -extension.length)}_${name}${extension}`,
  );
  for (const [k, figure] of figures.entries()) await writeAtomic(paths[k], png ? await png(figure) : figure.svg);
  return paths;
}
