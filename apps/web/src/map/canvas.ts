import { formatNumber } from "@anisofield/pipeline";
import { h, type JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { legend } from "./legend";
import { layerImage, paint } from "./paint";
import { siteAt, type Look, type Scene } from "./scene";
import { createCamera, WHOLE, type Camera, type Pixel } from "./view";

const STEP = 30;
const ZOOM = 1.5;
const REACH = 7;
const ARROWS: Record<string, Pixel> = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export interface MapProps {
  readonly name: string;
  readonly scene: Scene;
  /** Keep it the same object while it does not change. */
  readonly look: Look;
  /** Names and values to show for a place in the layers. */
  readonly read?: (site: number) => [string, string][];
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
    if (Object.hasOwn(ARROWS, key)) move([0, 0], [STEP * ARROWS[key][0], STEP * ARROWS[key][1]]);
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
  const button = (label: string, text: string, onClick: () => void) =>
    h("button", { type: "button", "aria-label": label, title: label, onClick }, text);
  const facts = probe ? describe(scene, camera, probe === "centre" ? centre : probe, read) : [];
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
        button("Zoom in", "+", () => move(centre, centre, ZOOM)),
        button("Zoom out", "−", () => move(centre, centre, 1 / ZOOM)),
        button("Reset the view", "↺", () => setView(WHOLE)),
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

function describe(scene: Scene, camera: Camera, pixel: Pixel, read: MapProps["read"]): [string, string][] {
  const [x, y] = camera.fromPixel(pixel);
  // As many decimals as tell one pixel from the next.
  const decimals = Math.min(Math.max(Math.ceil(-Math.log10(camera.fromPixel([pixel[0] + 1, 0])[0] - x)), 0), 20);
  const facts = [x, y].map((value, axis): [string, string] => [scene.axes[axis], value.toFixed(decimals)]);
  const site = siteAt(scene, x, y);
  if (read && site >= 0) facts.push(...read(site));
  let nearest = { distance: REACH, value: NaN };
  scene.values.forEach((value, i) => {
    const [px, py] = camera.toPixel(scene.points[2 * i], scene.points[2 * i + 1]);
    const distance = Math.hypot(px - pixel[0], py - pixel[1]);
    if (distance < nearest.distance) nearest = { distance, value };
  });
  return Number.isNaN(nearest.value) ? facts : [...facts, ["measured", formatNumber(nearest.value, 7)]];
}
