// What tells where a map is: the lines of the coordinates, their labels, and the land.
import { ticks } from "d3-array";
import type { Camera } from "./camera";
import type { Land, Scene } from "./scene";

const [MUTED, GRID, LAND, COAST] = ["#59636e", "#1c232b1a", "#e7e3da", "#6f6a60"];

type Context = CanvasRenderingContext2D;

/** Such as 170°W. Longitudes may run past 180. */
function degreeText(degrees: number, axis: number): string {
  const turned = degrees - 360 * Math.round(degrees / 360);
  const size = Number(Math.abs(turned).toFixed(8));
  return `${size}°${turned % 180 === 0 ? "" : ["WE", "SN"][axis][Number(turned > 0)]}`;
}

function rules({ width, height, toPixel, fromPixel }: Camera, { degrees }: Scene): { text: string; at: number }[][] {
  const [[west, north], [east, south]] = [fromPixel([0, 0]), fromPixel([width, height])];
  const latitudes = ticks(south, north, height / 110).filter((y) => !degrees || Math.abs(y) <= 90);
  return [ticks(west, east, width / 130), latitudes].map((values, axis) =>
    values.map((value) => ({
      text: degrees ? degreeText(value, axis) : String(value),
      at: toPixel(value, value)[axis],
    })),
  );
}

export function paintRules(context: Context, camera: Camera, scene: Scene): void {
  const [xs, ys] = rules(camera, scene);
  context.fillStyle = GRID;
  for (const { at } of xs) context.fillRect(Math.round(at), 0, 1, camera.height);
  for (const { at } of ys) context.fillRect(0, Math.round(at), camera.width, 1);
}

export function paintLabels(context: Context, camera: Camera, scene: Scene): void {
  const [{ width, height }, [xs, ys]] = [camera, rules(camera, scene)];
  context.font = "11px system-ui, sans-serif";
  Object.assign(context, { fillStyle: MUTED, strokeStyle: "#f7f8f9", lineWidth: 3, lineJoin: "round" });
  const write = (text: string, x: number, y: number): void => {
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  };
  for (const { text, at } of xs) if (at + context.measureText(text).width < width - 6) write(text, at + 4, height - 6);
  for (const { text, at } of ys) if (at > 16 && at < height - 20) write(text, 5, at - 4);
}

/** The land goes under a layer and the coast over it, since the data may be from either side. */
export function paintLand(context: Context, { toPixel }: Camera, { box, rings }: Land, part: "land" | "coast"): void {
  const [[left, top], [right, bottom]] = [toPixel(box.minX, box.maxY), toPixel(box.maxX, box.minY)];
  context.save();
  // The rings are cut just outside the box, and those cuts are no coast.
  context.beginPath();
  context.rect(left, top, right - left, bottom - top);
  context.clip();
  context.beginPath();
  for (const ring of rings) {
    context.moveTo(...toPixel(ring[0], ring[1]));
    for (let k = 2; k < ring.length; k += 2) context.lineTo(...toPixel(ring[k], ring[k + 1]));
    context.closePath();
  }
  Object.assign(context, { fillStyle: LAND, strokeStyle: COAST, lineWidth: 0.6, lineJoin: "round" });
  if (part === "land") context.fill("evenodd");
  else context.stroke();
  context.restore();
}
