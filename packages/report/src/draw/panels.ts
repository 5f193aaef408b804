import type { Polygon } from "@anisofield/core";
import type { Grid } from "@anisofield/io";
import { range } from "d3-array";
import { element } from "../markup";
import { clamp } from "../numbers";
import { coastLine, landFill } from "./earth";
import { assemble, FONT_SIZE, GREY, label, RULE, textWidth, WIDTH, type Figure, type FigureText } from "./figure";
import { colourValues, paintDots, type Colouring } from "./map";
import { boxOf, boxSize, gridBox, outline, ringsPath, windowOn, type Box, type Position } from "./plane";
import { rasterLayer } from "./raster";

/** Where values lie in a fit's plane: in the cells of a grid, or at interleaved points. */
export type Support = { readonly grid: Grid } | { readonly points: ArrayLike<number> };

export interface Panel {
  readonly label: string;
  readonly values: ArrayLike<number>;
}

export interface PanelOptions {
  readonly columns: number;
  readonly width?: number;
  readonly boundary?: readonly Polygon[] | null;
  /** Gives the land in a window. */
  land?(window: Box): Promise<readonly (readonly Position[])[]>;
}

const GAP = 5;
const HEAD = 18;
/** Every panel repeats the coast, or the boundary. */
const MOST_OUTLINE_CHARACTERS = 2500;

export const supportBox = (support: Support): Box =>
  "grid" in support ? gridBox(support.grid) : boxOf(support.points);

/** Small maps of one region under one legend, in rows. */
export async function panelFigure(
  text: FigureText,
  support: Support,
  panels: readonly Panel[],
  colouring: Colouring,
  { columns, width = WIDTH, boundary, land }: PanelOptions,
): Promise<Figure> {
  const box = supportBox(support);
  const side = Math.floor((width - GAP * (columns - 1) - 2) / columns);
  const height = Math.round(
    clamp((side * (box.y[1] - box.y[0])) / (box.x[1] - box.x[0]) || side, 0.5 * side, 1.4 * side),
  );
  const view = { ...windowOn(box, side, height, 0.03 * boxSize(box) || 1), left: 0 };
  const coast = land ? ringsPath(view, await land(view), MOST_OUTLINE_CHARACTERS) : "";
  const region = outline(ringsPath(view, boundary?.flat() ?? [], MOST_OUTLINE_CHARACTERS), {
    stroke: GREY,
    "stroke-width": 0.35,
  });

  const size = panels[0].values.length;
  const all = new Float64Array(size * panels.length);
  panels.forEach((panel, p) => all.set(panel.values, p * size));
  const { legend, values, ...scale } = colourValues({ left: 24, width: WIDTH - 32 }, all, colouring);
  const fontSize = FONT_SIZE * Math.min(side / Math.max(...panels.map((panel) => textWidth(panel.label))), 1);
  const drawn = await Promise.all(
    range(panels.length).map(async (p) => {
      const own = { ...scale, values: values.subarray(p * size, (p + 1) * size) };
      const surface =
        "grid" in support
          ? await rasterLayer(view, { grid: support.grid, ...own }, 2 * Math.max(side, height))
          : paintDots({ view, points: support.points }, own, side / WIDTH);
      const frame = {
        x: 1 + (p % columns) * (side + GAP),
        y: HEAD + Math.floor(p / columns) * (HEAD + height + GAP),
        width: side,
        height,
      };
      return (
        label(panels[p].label, frame.x, frame.y - 4, { "font-size": fontSize }) +
        element("svg", frame, landFill(coast) + region + surface + coastLine(coast, 0.35)) +
        element("rect", { ...frame, fill: "none", stroke: RULE })
      );
    }),
  );
  const rows = Math.ceil(panels.length / columns);
  return assemble(text, [legend, { height: rows * (HEAD + height + GAP), markup: drawn.join("") }], width);
}
