import { formatNumber } from "@anisofield/pipeline";
import type { Mapped } from "../worker/maps";
import type { Camera, Pixel } from "./camera";
import type { Selection } from "./layers";
import { shownPoints, siteAt, type Look, type Scene } from "./scene";

/** A measurement is told within this many pixels of the pointer. */
const REACH = 7;

export type Fact = [name: string, value: string];

/** The coordinates of a pixel, the layers there, and the measurement if one is near. */
export function readPixel(
  scene: Scene,
  look: Look,
  camera: Camera,
  pixel: Pixel,
  read?: (site: number) => Fact[],
): Fact[] {
  const [x, y] = camera.fromPixel(pixel);
  // As many decimals as tell one pixel from the next.
  const decimals = Math.min(Math.max(Math.ceil(-Math.log10(camera.fromPixel([pixel[0] + 1, 0])[0] - x)), 0), 20);
  const facts = [scene.degrees && Math.abs(x) > 180 ? x - 360 * Math.round(x / 360) : x, y].map((value, axis): Fact => [
    scene.axes[axis],
    value.toFixed(decimals),
  ]);
  const site = siteAt(scene, look, x, y);
  if (read && site >= 0) facts.push(...read(site));
  let nearest = { distance: REACH, value: NaN, side: 0 };
  for (const i of shownPoints(scene, look)) {
    const [px, py] = camera.toPixel(scene.points[2 * i], scene.points[2 * i + 1]);
    const distance = Math.hypot(px - pixel[0], py - pixel[1]);
    if (distance < nearest.distance) nearest = { distance, value: scene.values[i], side: scene.limits?.[i] ?? 0 };
  }
  return Number.isNaN(nearest.value)
    ? facts
    : [...facts, ["measured", ["<", "", ">"][nearest.side + 1] + formatNumber(nearest.value, 7)]];
}

export function readSite({ prediction }: Mapped, { name, threshold, sample }: Selection, site: number): Fact[] {
  const { mean, sd, lower, upper, exceedance, thresholds, samples } = prediction;
  if (Number.isNaN(mean[site])) return [];
  // Enough digits to show a tenth of the SD, however far the mean is from zero.
  const digits = Math.min(Math.max(Math.ceil(Math.log10(Math.abs(mean[site]) / sd[site])) + 2, 3) || 3, 12);
  const text = (layer: Float64Array): string => formatNumber(layer[site], digits);
  const facts: Fact[] = [
    ["mean", text(mean)],
    ["SD", formatNumber(sd[site])],
  ];
  if (name === "Exceedance") facts.push([`above ${thresholds[threshold]}`, chance(exceedance[threshold][site])]);
  else if (name === "Simulation") facts.push(["simulated", text(samples[sample])]);
  else if (!Number.isNaN(lower[site])) facts.push(["95% interval", `${text(lower)} to ${text(upper)}`]);
  return facts;
}

/** Rounding must not make a chance look like a certainty. */
const chance = (p: number): string => (p < 0.01 ? "under 1%" : p > 0.99 ? "over 99%" : `${Math.round(100 * p)}%`);
