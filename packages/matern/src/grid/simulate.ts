import type { Random } from "@anisofield/core";
import { addBroad, broadWaves } from "./broad";
import { drawFine, fineAmplitudes } from "./fine";
import { splitScales, type GridSettings } from "./split";

export type { GridSettings };

/** Sets up once for many draws of `simulateGrid`. */
export function createGridSampler(settings: GridSettings): (random: Random) => Float64Array {
  const split = splitScales(settings);
  const waves = broadWaves(split);
  const amplitudes = fineAmplitudes(split);
  const { sigma } = settings;
  return (random) => {
    // A fork ignores what has been drawn, so its label is itself a draw.
    const broad = random.fork(random.uniform());
    const field = drawFine(split, amplitudes, random);
    addBroad(split, waves, broad, field);
    for (let k = 0; k < field.length; k++) field[k] *= sigma;
    return field;
  };
}

/**
 * A draw of the stationary field at the centres of square cells, row by row from the north-west corner.
 * For one seed and one grid it is continuous in the parameters.
 */
export function simulateGrid({ random, ...settings }: GridSettings & { readonly random: Random }): Float64Array {
  return createGridSampler(settings)(random);
}
