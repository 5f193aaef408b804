import { element } from "../markup";

/** "below" and "above" are limits, and point to where the value lies. A ring is a zero on a logarithmic scale. */
export type PointShape = "dot" | "ring" | "below" | "above";

export const LIMIT_SHAPES: readonly PointShape[] = ["below", "dot", "above"];

export function pointSymbol(shape: PointShape, x: number, y: number, r: number, fill: string): string {
  if (shape === "dot") return element("circle", { cx: x, cy: y, r, fill });
  if (shape === "ring")
    return element("circle", { cx: x, cy: y, r: 0.75 * r, fill: "#fff", stroke: fill, "stroke-width": r / 4 });
  const tip = shape === "below" ? 1.5 * r : -1.5 * r;
  const corners = [
    [x, y + tip],
    [x - 1.3 * r, y - tip / 2],
    [x + 1.3 * r, y - tip / 2],
  ];
  return element("path", { d: `M${corners.map((corner) => corner.map((at) => at.toFixed(1))).join("L")}z`, fill });
}
