import { formatTime, option, say } from "@anisofield/core";
import { responseOf, type Fit } from "@anisofield/pipeline";
import { range, rollups } from "d3-array";
import { assemble, CATEGORIES, GREY, type Figure, type FigureText } from "../draw/figure";
import { keyLegend } from "../draw/legend";
import { dotsLayer, mapStrip, mergePlaces, MOST_DOTS, pointMap, surfaceMap, type BaseMap } from "../draw/map";
import { describeLayer } from "../maps/layers";
import { colourScale, isPresence } from "../maps/scale";
import { countText, thin } from "../numbers";
import { mappedCovariates, rowsAt, type ReportMap } from "./context";

/** To follow a title. Empty for a fit that is not in time. */
export const timeTag = ({ data }: Fit, time?: number): string =>
  time === undefined ? "" : `, ${formatTime(time, data.time)}`;

/** Why a map is not of the value, and how to get one that is. */
function fieldCaption(fit: Fit): string {
  const { mapped, modelled } = responseOf(fit.summary, fit.data.columns);
  const meaning = `This is not a map of ${mapped}. It shows how far ${modelled} lies above or below what the rest of the model predicts.`;
  const names = mappedCovariates(fit).map(({ name }) => name);
  if (names.length === 0) return meaning;
  const how = say`run anisofield report with ${option("mapAt", "TABLE")} or ${option("raster", "NAME=FILE")}`;
  return `${meaning} To map ${mapped} itself, give the covariates (${names.join(", ")}) on a grid: ${how}.`;
}

function valueCaption({ summary, data: { columns } }: Fit): string {
  const surface = responseOf(summary).link
    ? "The posterior mean of the expected value. Single observations scatter around it."
    : "The posterior mean, without measurement noise.";
  const given = [columns?.offset && "an offset of 0", columns?.group && "a new group"].filter(Boolean).join(" and ");
  return surface + (given && ` The map is for ${given}.`);
}

function layerMap(
  fit: Fit,
  base: BaseMap,
  map: ReportMap,
  name: string,
  values: Float64Array,
  caption: string,
): Promise<Figure> {
  const { title, colouring } = describeLayer(fit, { name, fieldOnly: map.fieldOnly }, values);
  // A file's name keeps no minus sign, and the thresholds 2 and −2 need a file each.
  const text = { name: `map-${name.replace("_-", "-minus-")}`, title: title + timeTag(fit, map.time), caption };
  return surfaceMap(text, base, { grid: map.grid, values }, { ...colouring, sites: name === "sd" });
}

export const meanMap = (fit: Fit, base: BaseMap, map: ReportMap): Promise<Figure> =>
  layerMap(fit, base, map, "mean", map.mean, map.fieldOnly ? fieldCaption(fit) : valueCaption(fit));

export function sdMap(fit: Fit, base: BaseMap, map: ReportMap): Promise<Figure> {
  const grows = responseOf(fit.summary).scale === "log" && !map.fieldOnly ? " The SD also grows with the mean." : "";
  const dots = mergePlaces(base.points).values.length <= MOST_DOTS ? " Dots mark the observations." : "";
  return layerMap(
    fit,
    base,
    map,
    "sd",
    map.sd,
    `The posterior standard deviation (SD). Darker is less certain.${grows}${dots}`,
  );
}

export function exceedanceMaps(fit: Fit, base: BaseMap, map: ReportMap): Promise<Figure>[] {
  const caption =
    "Red is probably above the threshold, and blue probably below. Where the map is pale, the data does not tell.";
  return (map.exceedance ?? []).map(({ threshold, values }) =>
    layerMap(fit, base, map, `exceed_${threshold}`, values, caption),
  );
}

export function dataMap(fit: Fit, base: BaseMap, map?: ReportMap): Promise<Figure> {
  const { values, columns } = fit.data;
  const { mapped, label, toMapped } = responseOf(fit.summary, columns);
  const rows = rowsAt(fit, map?.time);
  const observed = toMapped(values);
  const presence = isPresence(fit);
  const shared = map && !map.fieldOnly ? ", in the colours of the predicted map" : "";
  const caption =
    `The ${countText(rows.length)} observations${map?.time === undefined ? "" : " of that time"}${columns?.offset ? " with their offsets taken out" : ""}${shared}.` +
    (presence ? ` The ${countText(rows.filter((i) => values[i]).length)} presences are yellow.` : "");
  const title = `Observed ${presence ? fit.summary.data.value : mapped}${timeTag(fit, map?.time)}`;
  const limits = columns?.censored && rows.map((i) => columns.censored[i]);
  return pointMap(
    { name: "data", title, caption },
    base,
    rows.map((i) => observed[i]),
    { label, ...colourScale(fit) },
    limits,
  );
}

function factorMap(text: FigureText, base: BaseMap, values: readonly string[]): Figure {
  const counts = rollups(
    values,
    (group) => group.length,
    (level) => level,
  ).sort((a, b) => b[1] - a[1]);
  const named = counts.slice(0, CATEGORIES.length).sort((a, b) => a[0].localeCompare(b[0], "en", { numeric: true }));
  const colours = new Map(named.map(([level], k) => [level, CATEGORIES[k]]));
  const keys = named.map(([level, count], k) => ({ label: `${level} (${countText(count)})`, colour: CATEGORIES[k] }));
  if (counts.length > named.length) keys.push({ label: `${counts.length - named.length} more`, colour: GREY });
  const shown = thin(range(values.length), MOST_DOTS);
  const dots = dotsLayer(base, (i) => colours.get(values[i]) ?? GREY, shown);
  const caption = text.caption + (shown.length < values.length ? ` ${countText(shown.length)} points are drawn.` : "");
  const legend = keyLegend(keys);
  // As tall as a colour ramp, so that the map lines up with its neighbour.
  const spacer = { height: Math.max(56 - legend.height, 0), markup: "" };
  return assemble({ ...text, caption }, [spacer, legend, mapStrip(base, [dots])]);
}

/** `position` counts the covariates from 0. */
export async function covariateMap({ data }: Fit, base: BaseMap, position: number, map?: ReportMap): Promise<Figure> {
  const covariate = data.covariates[position];
  const { name } = covariate;
  const text = { name: `covariate-${position + 1}-${name}`, title: `Map of ${name}` };
  if (covariate.kind === "factor") {
    const caption = "The level at each observation, with the count of each level in brackets.";
    return factorMap({ ...text, caption }, base, covariate.values);
  }
  const values = map?.covariates?.find((layer) => layer.name === name)?.values;
  if (!map || !values) {
    return pointMap({ ...text, caption: "Its value at each observation." }, base, covariate.values, { label: name });
  }
  const caption = "Its value on the grid of the predicted map.";
  return surfaceMap({ ...text, caption }, base, { grid: map.grid, values }, { label: name });
}
