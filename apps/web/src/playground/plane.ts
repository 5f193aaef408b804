import type { Vector2 } from "@anisofield/anisotropy";
import { h, type ComponentChild } from "preact";
import { ARROWS } from "../arrows";

/** The plane's half-width, and the drawing's units for each of v's. */
const [REACH, SCALE] = [2.6, 50];
const RATIOS = [2, 5, 10];
const LONGEST = Math.log(10);
const STEP = 0.1;

/** The plane of v, with a handle that follows the pointer and the arrow keys. */
export function vectorPlane(v: Vector2, onChange: (v: Vector2) => void): ComponentChild {
  const set = (v1: number, v2: number): void => {
    const shrink = Math.min(LONGEST / Math.hypot(v1, v2), 1);
    onChange([v1 * shrink, v2 * shrink]);
  };
  const follow = (event: PointerEvent): void => {
    const plane = event.currentTarget as SVGElement;
    if (event.type === "pointerdown") plane.setPointerCapture(event.pointerId);
    if (!plane.hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = plane.getBoundingClientRect();
    set(REACH * ((2 * (event.clientX - left)) / width - 1), REACH * (1 - (2 * (event.clientY - top)) / height));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROWS.get(event.key);
    if (!arrow) return;
    event.preventDefault();
    set(v[0] + STEP * arrow[0], v[1] + STEP * arrow[1]);
  };
  const [edge, x, y] = [REACH * SCALE, v[0] * SCALE, -v[1] * SCALE];
  const text = (at: Vector2, anchor: string, words: string) =>
    h("text", { x: at[0], y: at[1], "text-anchor": anchor }, words);
  return h(
    "svg",
    {
      class: "plane",
      viewBox: `${-edge} ${-edge} ${2 * edge} ${2 * edge}`,
      // SVG attributes keep their case.
      ...{ tabindex: 0, role: "application" as const, "aria-label": "The vector v. Arrow keys move it." },
      ...{ onPointerDown: follow, onPointerMove: follow, onKeyDown },
    },
    h("path", { d: `M${-edge},0H${edge}M0,${-edge}V${edge}`, class: "rule" }),
    RATIOS.map((ratio) => {
      const radius = SCALE * Math.log(ratio);
      return [h("circle", { r: radius, class: "rule" }), text([4, radius + 10], "start", `ratio ${ratio}`)];
    }),
    text([edge - 4, -4], "end", "v₁"),
    text([4, 10 - edge], "start", "v₂"),
    text([5 - edge, 12 - edge], "start", `v = (${v.map((part) => part.toFixed(2)).join(", ")})`),
    h("path", { d: `M0,0L${x},${y}`, class: "arm" }),
    h("circle", { cx: x, cy: y, r: 7, class: "handle" }),
  );
}
