import { formatTime } from "@anisofield/core";
import type { Fit } from "@anisofield/pipeline";
import { WIDTH, withTitle, type Figure } from "../draw/figure";
import { pointMap, surfaceMap } from "../draw/map";
import { panelFigure, supportBox, type PanelOptions, type Support } from "../draw/panels";
import { mapOf, mapView } from "../fit/context";
import { timeTag } from "../fit/maps";
import { geography } from "./geography";
import { describeLayer, type LayerOf } from "./layers";

export interface LayerFigureOptions extends LayerOf {
  readonly support: Support;
  /** One for each time, or one in all: a value for each cell or point, NaN where there is none. */
  readonly maps: readonly { readonly time?: number; readonly values: Float64Array }[];
}

/** What the small maps of a fit are drawn over. */
export function panelGround({ data: { frame }, model }: Fit): Pick<PanelOptions, "land" | "boundary"> {
  const { boundary } = model;
  return frame.projection ? { land: async (window) => (await geography(window, frame)).land } : { boundary };
}

/** One result of a prediction as a figure that stands alone. Several times make small maps under one legend. */
export async function layerFigure(fit: Fit, { support, maps, ...layer }: LayerFigureOptions): Promise<Figure> {
  const { title, colouring } = describeLayer(
    fit,
    layer,
    maps.flatMap(({ values }) => Array.from(values)),
  );
  const text = { name: layer.name, title, caption: "" };
  if (maps.length > 1) {
    const panels = maps.map(({ time = NaN, values }) => ({ label: formatTime(time, fit.data.time), values }));
    const columns = Math.ceil(Math.sqrt(maps.length));
    const width = Math.max(WIDTH * Math.min(columns / 2, 2), 100 * columns);
    return withTitle(await panelFigure(text, support, panels, colouring, { columns, width, ...panelGround(fit) }));
  }
  const [{ time, values }] = maps;
  const dated = { ...text, title: title + timeTag(fit, time) };
  const base = await mapOf(fit, mapView(fit, supportBox(support)));
  return withTitle(
    "grid" in support
      ? await surfaceMap(dated, base, { grid: support.grid, values }, colouring)
      : await pointMap(dated, { ...base, points: support.points }, values, colouring),
  );
}
