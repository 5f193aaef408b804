import { InputError } from "@anisofield/core";
import { interpolateRdBu, interpolateViridis, interpolateYlOrBr } from "d3-scale-chromatic";

export type Palette = "sequential" | "uncertainty" | "diverging" | "cyclic";

/** From a position between 0 and 1 to a CSS colour. Each stays readable with red–green colour blindness. */
export const palettes: Readonly<Record<Palette, (position: number) => string>> = {
  sequential: interpolateViridis,
  // The palest yellow would pass for an empty cell.
  uncertainty: (position) => interpolateYlOrBr(0.08 + 0.92 * position),
  diverging: (position) => interpolateRdBu(0.95 - 0.9 * position),
  // For directions, whose two ends meet: dark, blue, pale, orange and dark again.
  cyclic(position) {
    const [pale, blue] = [-Math.cos(2 * Math.PI * position), Math.sin(2 * Math.PI * position)];
    return `rgb(${[-65, -5, 65].map((tint) => Math.round(135 + 90 * pale + tint * blue)).join(", ")})`;
  },
};

export interface ColourOptions {
  /** By default "sequential". */
  readonly palette?: Palette;
  /** The values at the two ends of the palette. By default `colourDomain`'s. */
  readonly domain?: readonly [number, number];
}

const STEPS = 256;
const TAIL = 0.005;

/** The range of the values, less the outer 0.5% where those would take a third of the palette. Diverging centres on 0. */
export function colourDomain(values: ArrayLike<number>, { palette }: { palette?: Palette } = {}): [number, number] {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))] ?? 0;
  const inner = at(1 - TAIL) - at(TAIL);
  const cut = inner > 0 && at(1) - at(0) > 1.5 * inner ? TAIL : 0;
  const [low, high] = [at(cut), at(1 - cut)];
  const size = Math.max(Math.abs(low), Math.abs(high)) || 1;
  if (palette === "diverging") return [-size, size];
  return high - low > 1e-10 * size ? [low, high] : [low - size / 10, high + size / 10];
}

function channels(colour: string): number[] {
  if (colour.startsWith("#")) return [1, 3, 5].map((k) => parseInt(colour.slice(k, k + 2), 16));
  return colour.slice(4, -1).split(",").map(Number);
}

/** Four bytes for each value, as `ImageData` takes them. NaN is transparent; values past the domain get its ends. */
export function rasterToRgba(values: ArrayLike<number>, options: ColourOptions = {}): Uint8ClampedArray<ArrayBuffer> {
  const { palette = "sequential", domain: [low, high] = colourDomain(values, options) } = options;
  if (!Object.hasOwn(palettes, palette)) {
    const remedy = `Use one of ${Object.keys(palettes).join(", ")}.`;
    throw new InputError({ code: "invalid-option", problem: `There is no palette "${palette}".`, remedy });
  }
  const table = Array.from({ length: STEPS }, (_, k) => [...channels(palettes[palette](k / (STEPS - 1))), 255]);
  const rgba = new Uint8ClampedArray(4 * values.length);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const position = high === low ? 0.5 : (values[i] - low) / (high - low);
    rgba.set(table[Math.round(Math.min(Math.max(position, 0), 1) * (STEPS - 1))], 4 * i);
  }
  return rgba;
}
