import { h, type JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { ARROWS } from "../arrows";
import { button } from "../views/controls";
import { createCamera, WHOLE, type Pixel } from "./camera";
import { legend } from "./legend";
import { layerImage, paint } from "./paint";
import { readPixel, type Fact } from "./readout";
import type { Look, Scene } from "./scene";

const STEP = 30;
const ZOOM = 1.5;

export interface MapProps {
  readonly name: string;
  readonly scene: Scene;
  /** Keep it the same object while it does not change. */
  readonly look: Look;
  /** Names and values to show for a place in the layers. */
  readonly read?: (site: number) => Fact[];
}

/** A map that pans and zooms by mouse, touch and keyboard, and tells what is under the pointer. */
export function MapCanvas({ name, scene, look, read }: MapProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const held = useRef(new Map<number, Pixel>()).current;
  const [[width, height], setSize] = useState([0, 0]);
  const [view, setView] = useState(WHOLE);
  // With the keyboard, the centre stands in for the pointer.
  const [probe, setProbe] = useState<Pixel | "centre">();
  const camera = useMemo(() => createCamera(scene, view, width, height), [scene, view, width, height]);
  const image = useMemo(() => layerImage(scene, look), [scene, look]);
  const centre: Pixel = [width / 2, height / 2];
  const move = (from: Pixel, to: Pixel, factor = 1): void =>
    setView((before) => createCamera(scene, before, width, height).move(from, to, factor));

  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize([contentRect.width, contentRect.height]));
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || width === 0) return;
    Object.assign(context.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    paint(context, camera, scene, look, image);
    context.canvas.dataset.painted = image ? "raster" : "points";
  }, [camera, look, image]);

  function onPointerMove({ pointerId, offsetX, offsetY }: PointerEvent): void {
    const [before, now] = [held.get(pointerId), [offsetX, offsetY] as const];
    setProbe(now);
    if (!before) return;
    held.set(pointerId, now);
    const other = [...held].find(([id]) => id !== pointerId)?.[1];
    if (!other) return move(before, now);
    const apart = ([x, y]: Pixel): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
    move(other, other, apart(now) / apart(before));
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS.get(key);
    if (arrow) move([0, 0], [-STEP * arrow[0], STEP * arrow[1]]);
    else if (["+", "=", "-"].includes(key)) move(centre, centre, key === "-" ? 1 / ZOOM : ZOOM);
    else if (key === "0") setView(WHOLE);
    else return;
    event.preventDefault();
    setProbe("centre");
  }

  function onWheel(event: WheelEvent): void {
    // Until the map is clicked, the wheel scrolls the page past it.
    if (!event.ctrlKey && document.activeElement !== canvas.current) return;
    event.preventDefault();
    const at = [event.offsetX, event.offsetY] as const;
    move(at, at, Math.exp(-Math.max(Math.min(event.deltaY * (event.deltaMode ? 30 : 1), 100), -100) / 300));
  }

  const release = ({ pointerId }: PointerEvent): void => void held.delete(pointerId);
  const zoomButton = (label: string, sign: string, onClick: () => void) =>
    button(sign, onClick, { "aria-label": label, title: label });
  const facts = probe ? readPixel(scene, look, camera, probe === "centre" ? centre : probe, read) : [];
  return h(
    "div",
    { class: "map" },
    h(
      "div",
      { class: "map-frame" },
      h("canvas", {
        ref: canvas,
        tabIndex: 0,
        role: "application",
        "aria-label": `${name}. Arrow keys pan, plus and minus zoom, zero resets.`,
        class: view.zoom > 1 ? "zoomed" : undefined,
        ...{ onPointerMove, onKeyDown, onWheel, onPointerUp: release, onPointerCancel: release },
        onPointerDown({ pointerId, offsetX, offsetY }: PointerEvent) {
          canvas.current?.setPointerCapture(pointerId);
          held.set(pointerId, [offsetX, offsetY]);
          setProbe([offsetX, offsetY]);
        },
        onPointerLeave: ({ pointerType }: PointerEvent) => pointerType === "mouse" && setProbe(undefined),
        onFocus: () => setProbe((before) => before ?? "centre"),
        onBlur: () => setProbe(undefined),
      }),
      probe === "centre" && h("span", { class: "crosshair" }),
      h(
        "div",
        { class: "zoom" },
        zoomButton("Zoom in", "+", () => move(centre, centre, ZOOM)),
        zoomButton("Zoom out", "−", () => move(centre, centre, 1 / ZOOM)),
        zoomButton("Reset the view", "↺", () => setView(WHOLE)),
      ),
    ),
    h(
      "div",
      { class: "map-foot" },
      look.colouring && legend(look.colouring),
      h(
        "p",
        { class: "readout", "aria-live": probe === "centre" ? "polite" : "off" },
        facts.length > 0
          ? facts.map(([label, value]) => h("span", null, `${label} `, h("b", null, value), " "))
          : "Point for values; drag to pan.",
      ),
    ),
  );
}
