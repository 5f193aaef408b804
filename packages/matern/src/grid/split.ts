import { diffusionMatrix, kappaFromRange } from "@anisofield/anisotropy";
import { InputError, option, say } from "@anisofield/core";
import { requireUsualMetric, type MaternParameters } from "../covariance";

// The correlation is a mixture of Gaussians: z K1(z) = ∫ κ² exp(−κ²t − d²/4t) dt over t > 0, with d² = hᵀH⁻¹h.
// Cut at t = T, it is the sum of two covariances. The fine one ends at a distance that T sets, whatever the range, so
// it fits in a padded grid. The broad one has no high frequencies, so a few waves carry it.

const MOST_TORUS_CELLS = 2 ** 24;
/** d²/4T across the padding: what wraps around is below exp(−this) of the fine part. */
const PADDING_EXPONENT = 10;
/** Past this κ²T the broad part has no variance left. */
const MOST_DECAY = 30;

export interface GridSettings extends MaternParameters {
  readonly columns: number;
  readonly rows: number;
  /** The side of a cell, in the units of the range. */
  readonly cell: number;
}

/** Lengths are in units of √T. A lag of i columns and j rows has d² = (p (i − shear j))² + (q j)². */
export interface Split {
  readonly columns: number;
  readonly rows: number;
  /** The sides of the torus: powers of two that depend on the grid alone. */
  readonly width: number;
  readonly height: number;
  readonly p: number;
  readonly q: number;
  readonly shear: number;
  /** κ²T. The broad part has the share exp(−decay) of the variance. */
  readonly decay: number;
}

export function splitScales(settings: GridSettings): Split {
  requireUsualMetric(settings, "Simulation on a grid");
  const { columns, rows, cell, range, v } = settings;
  if (!([columns, rows].every((count) => Number.isInteger(count) && count > 0) && cell > 0 && cell < Infinity)) {
    throw new InputError({
      code: "invalid-option",
      problem: `There is no grid of ${columns} by ${rows} cells of ${cell}.`,
      remedy: "Give whole numbers of columns and rows, and a cell above 0.",
    });
  }
  const leastPadding = Math.min(Math.max(columns / 2, rows / 2, 8), 256);
  const [width, height] = [columns, rows].map((n) => 2 ** Math.ceil(Math.log2(n + Math.max(n / 2, leastPadding))));
  if (width * height > MOST_TORUS_CELLS) {
    throw new InputError({
      code: "too-large",
      problem: `A grid of ${columns} by ${rows} cells is ${width} by ${height} once padded, and the FFT's limit is ${MOST_TORUS_CELLS.toLocaleString("en")} cells.`,
      remedy: say`Give a larger ${option("cell")}: 2,700 by 2,700 cells fit.`,
    });
  }
  const { xx, xy, yy } = diffusionMatrix(v);
  const kappaSquared = (kappaFromRange(range) * cell) ** 2;
  if (!(kappaSquared > 1e-24 && kappaSquared < 1e24 && xx + yy < 1e12)) {
    throw new InputError({
      code: "extreme-parameters",
      problem: `A range of ${range} with v (${v[0]}, ${v[1]}) is too extreme for cells of ${cell}.`,
      remedy: say`Check that ${option("range")} and ${option("cell")} are in the same units, and that ${option("ratio")} is below 1e12.`,
    });
  }
  // The ellipse d = 1 reaches √H_xx along x and √H_yy along y.
  const padding = Math.min((width - columns + 1) ** 2 / xx, (height - rows + 1) ** 2 / yy);
  const cut = Math.min(padding / (4 * PADDING_EXPONENT), MOST_DECAY / kappaSquared);
  // Rows run southward, hence the sign of the shear.
  const metric = { p: Math.sqrt(yy / cut), q: 1 / Math.sqrt(yy * cut), shear: -xy / yy };
  return { columns, rows, width, height, ...metric, decay: kappaSquared * cut };
}
