import type { Mesh } from "@anisofield/core";
import { rasterToRgba } from "@anisofield/report/colours";
import type { Ellipses } from "../worker/ellipses";
import { paintLabels, paintLand, paintRules } from "./backdrop";
import type { Camera } from "./camera";
import { shownPoints, type Colouring, type Look, type Scene } from "./scene";

const [INK, MUTED] = ["#1c232b", "#59636e"];
/** More points than this are drawn as small squares, which is far quicker. */
const MOST_DISCS = 3000;

type Context = CanvasRenderingContext2D;

const coloursOf = (values: Float64Array, colouring?: Colouring): Uint8ClampedArray<ArrayBuffer> =>
  rasterToRgba(colouring?.log ? values.map(Math.log) : values, colouring);

/** The layer with one pixel for each cell. */
export function layerImage({ raster }: Scene, { layer, colouring, time = 0 }: Look): HTMLCanvasElement | undefined {
  if (!raster || !layer || !colouring) return undefined;
  const { columns, rows } = raster.grid;
  const values = Float64Array.from(raster.sites[time], (site) => layer[site] ?? NaN);
  const image = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  image.getContext("2d")?.putImageData(new ImageData(coloursOf(values, colouring), columns, rows), 0, 0);
  return image;
}

export function paint(context: Context, camera: Camera, scene: Scene, look: Look, image?: HTMLCanvasElement): void {
  const { width, height, toPixel } = camera;
  context.clearRect(0, 0, width, height);
  if (scene.land) paintLand(context, camera, scene.land, "land");
  if (!scene.degrees) paintRules(context, camera, scene);
  if (image) {
    const { minX, minY, maxX, maxY } = scene.box;
    const [[left, top], [right, bottom]] = [toPixel(minX, maxY), toPixel(maxX, minY)];
    context.imageSmoothingEnabled = false;
    context.drawImage(image, left, top, right - left, bottom - top);
  }
  if (scene.degrees) paintRules(context, camera, scene);
  if (scene.land) paintLand(context, camera, scene.land, "coast");
  if (look.mesh && scene.mesh) paintMesh(context, camera, scene.mesh);
  if (look.points !== "hidden") paintPoints(context, camera, scene, look);
  if (look.ellipses) for (const ring of scene.ellipses?.rings ?? []) paintRing(context, camera, ring);
  paintLabels(context, camera, scene);
}

function paintMesh(context: Context, { toPixel }: Camera, { vertices, triangles }: Mesh): void {
  const corner = (k: number) => toPixel(vertices[2 * triangles[k]], vertices[2 * triangles[k] + 1]);
  context.beginPath();
  for (let k = 0; k < triangles.length; k += 3) {
    context.moveTo(...corner(k));
    for (const next of [1, 2, 0]) context.lineTo(...corner(k + next));
  }
  Object.assign(context, { strokeStyle: "#7d93a6", lineWidth: 0.6 }).stroke();
}

function paintRing(
  context: Context,
  { toPixel }: Camera,
  { points: ring, uncertain }: Ellipses["rings"][number],
): void {
  context.beginPath();
  for (let k = 0; k < ring.length; k += 2) context.lineTo(...toPixel(ring[k], ring[k + 1]));
  context.closePath();
  context.save();
  if (uncertain) context.setLineDash([3, 3]);
  else Object.assign(context, { strokeStyle: "#fff", lineWidth: 3.6 }).stroke();
  Object.assign(context, { strokeStyle: uncertain ? "#fff" : "#d55e00", lineWidth: 1.8 }).stroke();
  context.restore();
}

function paintPoints(context: Context, { toPixel, width }: Camera, scene: Scene, look: Look): void {
  const [{ points, values, limits }, shown] = [scene, shownPoints(scene, look)];
  const colours = look.points === "coloured" ? coloursOf(values, look.colouring) : undefined;
  const radius = Math.min(Math.max(width / 12 / Math.sqrt(shown.length), 2.4), 4.2) * (colours ? 1 : 0.65);
  // The rim of a small dot must not hide its colour.
  Object.assign(context, { fillStyle: INK, strokeStyle: "#fff", lineWidth: colours ? radius / 4.2 : 1 });
  for (const i of shown) {
    const [x, y] = toPixel(points[2 * i], points[2 * i + 1]);
    if (colours) context.fillStyle = `rgb(${colours[4 * i]},${colours[4 * i + 1]},${colours[4 * i + 2]})`;
    // A logarithmic scale has no colour for a zero.
    const zero = colours && look.colouring?.log && values[i] === 0;
    if (zero) context.fillStyle = "#fff";
    context.strokeStyle = zero ? MUTED : "#fff";
    if (shown.length > MOST_DISCS) {
      context.fillRect(x - 1, y - 1, 2, 2);
      continue;
    }
    context.beginPath();
    const tip = -1.6 * radius * (limits?.[i] ?? 0);
    if (tip) for (const across of [0, -0.9, 0.9, 0]) context.lineTo(x + across * tip, across ? y - tip / 2 : y + tip);
    else context.arc(x, y, zero ? 0.75 * radius : radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}
