// A quad is four numbers in a row, which is two SIMD vectors. A tile is four quads.
// The loop of subtractTile recurs in update.ts and factorize.ts with other endings: AssemblyScript cannot return
// eight vectors in registers.

export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function subtractProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

export function storeQuad(quad: usize, low: v128, high: v128): void {
  v128.store(quad, low);
  v128.store(quad, high, 16);
}

export function subtractQuad(quad: usize, low: v128, high: v128): void {
  v128.store(quad, f64x2.sub(v128.load(quad), low));
  v128.store(quad, f64x2.sub(v128.load(quad, 16), high), 16);
}

/** Subtracts from two numbers that need not be neighbours. */
export function subtractLanes(first: usize, second: usize, pair: v128): void {
  const result = f64x2.sub(v128.load64_lane(second, v128.load64_zero(first), 1), pair);
  v128.store64_lane(first, result, 0);
  v128.store64_lane(second, result, 1);
}

export function scaleQuad(quad: usize, factor: usize): void {
  const scale = v128.load64_splat(factor);
  storeQuad(quad, f64x2.mul(v128.load(quad), scale), f64x2.mul(v128.load(quad, 16), scale));
}

export function subtractScaledQuad(quad: usize, source: usize, factor: usize): void {
  const scale = v128.load64_splat(factor);
  subtractQuad(quad, f64x2.mul(v128.load(source), scale), f64x2.mul(v128.load(source, 16), scale));
}

/** The quad at out_j loses Σ_k a[k] b[k][j], over the quads in `bytes` of a and of b. */
export function subtractTile(
  a: usize,
  b: usize,
  bytes: usize,
  out0: usize,
  out1: usize,
  out2: usize,
  out3: usize,
): void {
  let low0 = f64x2.splat(0);
  let low1 = low0,
    low2 = low0,
    low3 = low0,
    high0 = low0,
    high1 = low0,
    high2 = low0,
    high3 = low0;
  const end = a + bytes;
  do {
    const low = v128.load(a);
    const high = v128.load(a, 16);
    let scale = v128.load64_splat(b);
    low0 = addProduct(low0, low, scale);
    high0 = addProduct(high0, high, scale);
    scale = v128.load64_splat(b, 8);
    low1 = addProduct(low1, low, scale);
    high1 = addProduct(high1, high, scale);
    scale = v128.load64_splat(b, 16);
    low2 = addProduct(low2, low, scale);
    high2 = addProduct(high2, high, scale);
    scale = v128.load64_splat(b, 24);
    low3 = addProduct(low3, low, scale);
    high3 = addProduct(high3, high, scale);
    a += 32;
    b += 32;
  } while (a < end);
  subtractQuad(out0, low0, high0);
  subtractQuad(out1, low1, high1);
  subtractQuad(out2, low2, high2);
  subtractQuad(out3, low3, high3);
}

/** Quad k of `out` loses Σ_i strip[k][i] x_i, over the quads in `bytes` of the strip. */
export function subtractTransposed(
  out: usize,
  strip: usize,
  bytes: usize,
  x0: usize,
  x1: usize,
  x2: usize,
  x3: usize,
): void {
  const low0 = v128.load(x0),
    high0 = v128.load(x0, 16);
  const low1 = v128.load(x1),
    high1 = v128.load(x1, 16);
  const low2 = v128.load(x2),
    high2 = v128.load(x2, 16);
  const low3 = v128.load(x3),
    high3 = v128.load(x3, 16);
  const end = strip + bytes;
  do {
    let scale = v128.load64_splat(strip);
    let low = f64x2.mul(low0, scale);
    let high = f64x2.mul(high0, scale);
    scale = v128.load64_splat(strip, 8);
    low = addProduct(low, low1, scale);
    high = addProduct(high, high1, scale);
    scale = v128.load64_splat(strip, 16);
    low = addProduct(low, low2, scale);
    high = addProduct(high, high2, scale);
    scale = v128.load64_splat(strip, 24);
    subtractQuad(out, addProduct(low, low3, scale), addProduct(high, high3, scale));
    strip += 32;
    out += 32;
  } while (strip < end);
}

/** x ← T⁻¹ x for the first `count` quads of x, where T is a lower triangular tile. */
export function solveTile(x: usize, tile: usize, reciprocals: usize, count: usize): void {
  let scale = v128.load64_splat(reciprocals);
  const low0 = f64x2.mul(v128.load(x), scale);
  const high0 = f64x2.mul(v128.load(x, 16), scale);
  storeQuad(x, low0, high0);
  if (count < 2) return;

  let by0 = v128.load64_splat(tile, 8);
  scale = v128.load64_splat(reciprocals, 8);
  const low1 = f64x2.mul(subtractProduct(v128.load(x, 32), low0, by0), scale);
  const high1 = f64x2.mul(subtractProduct(v128.load(x, 48), high0, by0), scale);
  storeQuad(x + 32, low1, high1);
  if (count < 3) return;

  by0 = v128.load64_splat(tile, 16);
  let by1 = v128.load64_splat(tile, 48);
  scale = v128.load64_splat(reciprocals, 16);
  const low2 = f64x2.mul(subtractProduct(subtractProduct(v128.load(x, 64), low0, by0), low1, by1), scale);
  const high2 = f64x2.mul(subtractProduct(subtractProduct(v128.load(x, 80), high0, by0), high1, by1), scale);
  storeQuad(x + 64, low2, high2);
  if (count < 4) return;

  by0 = v128.load64_splat(tile, 24);
  by1 = v128.load64_splat(tile, 56);
  const by2 = v128.load64_splat(tile, 88);
  scale = v128.load64_splat(reciprocals, 24);
  const low3 = subtractProduct(subtractProduct(subtractProduct(v128.load(x, 96), low0, by0), low1, by1), low2, by2);
  const high3 = subtractProduct(
    subtractProduct(subtractProduct(v128.load(x, 112), high0, by0), high1, by1),
    high2,
    by2,
  );
  storeQuad(x + 96, f64x2.mul(low3, scale), f64x2.mul(high3, scale));
}

/** x ← T⁻ᵀ x, likewise. */
export function solveTileTransposed(x: usize, tile: usize, reciprocals: usize, count: usize): void {
  if (count > 3) {
    scaleQuad(x + 96, reciprocals + 24);
    subtractScaledQuad(x + 64, x + 96, tile + 88);
    subtractScaledQuad(x + 32, x + 96, tile + 56);
    subtractScaledQuad(x, x + 96, tile + 24);
  }
  if (count > 2) {
    scaleQuad(x + 64, reciprocals + 16);
    subtractScaledQuad(x + 32, x + 64, tile + 48);
    subtractScaledQuad(x, x + 64, tile + 16);
  }
  if (count > 1) {
    scaleQuad(x + 32, reciprocals + 8);
    subtractScaledQuad(x, x + 32, tile + 8);
  }
  scaleQuad(x, reciprocals);
}
