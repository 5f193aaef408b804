import { responseOf, type Fit } from "@anisofield/pipeline";
import { range, rollups } from "d3-array";
import { assemble, CATEGORIES, GREY, type Figure, type FigureText } from "../draw/figure";
import { keyLegend } from "../draw/legend";
import { dotsLayer, landLayer, MOST_DOTS, pointMap, surfaceMap, type BaseMap, type Colouring } from "../draw/map";
import { planeStrip } from "../draw/plane";
import { countText, thin } from "../numbers";
import { colourScale, isPresence } from "../maps/scale";
import type { ReportMap } from "./context";

const MOST_COVARIATES = 8;

const valueColours = (fit: Fit): Colouring => ({
  label: responseOf(fit.summary, fit.data.columns).mapped,
  ...colourScale(fit),
});

export function predictionMaps(fit: Fit, base: BaseMap, map: ReportMap): Promise<Figure[]> {
  const { grid, fieldOnly } = map;
  const { columns } = fit.data;
  const { link, scale, mapped, modelled } = responseOf(fit.summary, columns);
  const surface = link
    ? "the expected value. A single observation varies about it"
    : "the surface, without measurement noise";
  const given = [columns?.offset && "an offset of 0", columns?.group && "a new group"].filter(Boolean).join(" and ");
  const mean = fieldOnly
    ? {
        title: "The spatial field alone",
        caption: `The posterior mean of the field: how far ${modelled} lies above or below what the rest of the model predicts.`,
      }
    : {
        title: `Predicted ${mapped}`,
        caption: `The posterior mean of ${surface}.${given && ` The map is for ${given}.`}`,
      };
  const linked = link && scale;
  const colours: Colouring = fieldOnly
    ? { label: linked ? `Field, on the ${scale} scale` : `Field, in units of ${modelled}`, palette: "diverging" }
    : valueColours(fit);
  const dots = fit.data.values.length <= MOST_DOTS ? " Dots mark the observations." : "";
  const log = link === "log" && !fieldOnly;
  const sd = {
    name: "map-sd",
    title: fieldOnly ? "Uncertainty of the field" : "Uncertainty of the prediction",
    caption: `The posterior standard deviation (SD). Darker is less certain.${log ? " It also grows with the mean." : ""}${dots}`,
  };
  const label = !fieldOnly ? `SD of ${mapped}` : linked ? `SD, on the ${scale} scale` : `SD of ${modelled}`;
  return Promise.all([
    surfaceMap({ name: "map-mean", ...mean }, base, { grid, values: map.mean }, colours),
    surfaceMap(sd, base, { grid, values: map.sd }, { label, log, palette: "uncertainty", sites: true }),
  ]);
}

export function dataMap(fit: Fit, base: BaseMap, map?: ReportMap): Promise<Figure> {
  const { values, columns } = fit.data;
  const { mapped, toMapped } = responseOf(fit.summary, columns);
  const presence = isPresence(fit);
  const shared = map && !map.fieldOnly ? ", in the colours of the predicted map" : "";
  const caption =
    `The ${countText(values.length)} observations${columns?.offset ? " with their offsets taken out" : ""}${shared}.` +
    (presence ? ` ${countText(values.filter(Boolean).length)} are presences (yellow).` : "");
  const text = { name: "data", title: `Observed ${presence ? fit.summary.data.value : mapped}`, caption };
  return pointMap(text, base, toMapped(values), valueColours(fit), columns?.censored);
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
  return assemble({ ...text, caption }, [spacer, legend, planeStrip(base.view, base.axes, [landLayer(base), dots])]);
}

export function covariateMaps({ data }: Fit, base: BaseMap, map?: ReportMap): Promise<Figure[]> {
  const figures = data.covariates.slice(0, MOST_COVARIATES).map((covariate, k) => {
    const { name } = covariate;
    const text = { name: `covariate-${k + 1}-${name}`, title: `Covariate: ${name}` };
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
  });
  return Promise.all(figures);
}
