import type { Scene } from "./scene";

const ZOOMS = [0.05, 200];
const PADDING = 26;

/** The centre, as shares of the scene's box, and the magnification. */
export interface View {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

export const WHOLE: View = { x: 0.5, y: 0.5, zoom: 1 };

export type Pixel = readonly [number, number];

/** Between a scene's coordinates and the pixels of a canvas. */
export interface Camera {
  readonly width: number;
  readonly height: number;
  toPixel(x: number, y: number): Pixel;
  fromPixel(pixel: Pixel): [number, number];
  /** The view that magnifies by `factor`, and shows at the pixel `to` what is now at `from`. */
  move(from: Pixel, to: Pixel, factor: number): View;
}

export function createCamera({ box, stretch }: Scene, view: View, width: number, height: number): Camera {
  // Points on one line have no extent across it.
  const least = 1e-3 * Math.max(box.maxX - box.minX, box.maxY - box.minY);
  const [spanX, spanY] = [Math.max(box.maxX - box.minX, least), Math.max(box.maxY - box.minY, least)];
  const scale = view.zoom * Math.min((width - 2 * PADDING) / spanX, (height - 2 * PADDING) / (stretch * spanY));
  const [centreX, centreY] = [box.minX + view.x * spanX, box.minY + view.y * spanY];
  return {
    width,
    height,
    toPixel: (x, y) => [width / 2 + scale * (x - centreX), height / 2 - scale * stretch * (y - centreY)],
    fromPixel: ([x, y]) => [centreX + (x - width / 2) / scale, centreY - (y - height / 2) / (scale * stretch)],
    move(from, to, factor) {
      const zoom = Math.min(Math.max(view.zoom * factor, ZOOMS[0]), ZOOMS[1]);
      const shift = (axis: number, middle: number): number =>
        (from[axis] - middle - ((to[axis] - middle) * view.zoom) / zoom) / scale;
      return { zoom, x: view.x + shift(0, width / 2) / spanX, y: view.y - shift(1, height / 2) / (stretch * spanY) };
    },
  };
}
