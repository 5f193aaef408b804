// Regressions within small matrices, two matrices at once: every number here is a vector with a lane for each.
// The matrix is square, by rows of `stride` bytes, with four spare rows that tiles may overrun and nothing reads.
import { addProduct, subtractProduct } from "./tiles";

export function regress(
  size: usize,
  count: usize,
  entries: usize,
  tables: usize,
  tableBytes: usize,
  derivatives: usize,
  work: usize,
  out: usize,
): void {
  const last = size - 1;
  const stride = (size | 1) << 4;
  const entryBytes = size * (size + 1);
  const outBytes = ((derivatives + 1) * size + derivatives * derivatives) << 3;
  const weights = work + (size + 4) * stride;
  const changes = weights + stride;
  for (let matrix: usize = 0; matrix < count; matrix += 2) {
    // An odd one out fills both lanes.
    const other: usize = matrix + 1 < count ? 1 : 0;
    const first = entries + matrix * entryBytes;
    const result = out + matrix * outBytes;
    const apart = other * outBytes;
    gatherSmall(size, first, other * entryBytes, tables, work, stride);
    const row = work + last * stride;
    const variance = v128.load(row + (last << 4));
    factorSmall(size, work, stride);
    v128.store(row + (last << 4), f64x2.sub(variance, dot(row, row, last)));
    finishSmall(last, work, stride, row, weights, result, apart);
    v128.store(weights + (last << 4), f64x2.splat(-1));

    for (let k: usize = 0; k < derivatives; k++) {
      const change = changes + k * stride;
      multiplySmall(size, first, other * entryBytes, tables + (k + 1) * tableBytes, weights, change);
      v128.store(change + (last << 4), f64x2.neg(dot(change, weights, size)));
      forwardSmall(last, work, stride, change);
      finishSmall(last, work, stride, change, changes + derivatives * stride, result + (((k + 1) * size) << 3), apart);
      const products = result + (((derivatives + 1) * size) << 3);
      for (let j: usize = 0; j <= k; j++) {
        const product = dot(change, changes + j * stride, last);
        storeLanes(products + ((k * derivatives + j) << 3), apart, product);
        storeLanes(products + ((j * derivatives + k) << 3), apart, product);
      }
    }
  }
}

function storeLanes(address: usize, apart: usize, pair: v128): void {
  v128.store64_lane(address, pair, 0);
  v128.store64_lane(address + apart, pair, 1);
}

function entryOf(table: usize, entry: usize, apart: usize): v128 {
  const low = v128.load64_zero(table + (usize(load<u16>(entry)) << 3));
  return v128.load64_lane(table + (usize(load<u16>(entry + apart)) << 3), low, 1);
}

function dot(a: usize, b: usize, length: usize): v128 {
  let sum = f64x2.splat(0);
  for (let k: usize = 0; k < length << 4; k += 16) sum = addProduct(sum, v128.load(a + k), v128.load(b + k));
  return sum;
}

export function gatherSmall(size: usize, entry: usize, apart: usize, table: usize, row: usize, stride: usize): void {
  for (let i: usize = 0; i < size; i++, row += stride) {
    for (let at = row, end = row + (i << 4); at <= end; at += 16, entry += 2)
      v128.store(at, inline.always(entryOf(table, entry, apart)));
  }
}

/** Cholesky's factor of all columns but the last, two at a time, with reciprocals on the diagonal. */
export function factorSmall(size: usize, matrix: usize, stride: usize): void {
  const end = matrix + size * stride;
  for (let j: usize = 0; j + 1 < size; j += 2) {
    const upper = matrix + j * stride;
    const lower = upper + stride;
    const done = j << 4;
    let first = v128.load(upper + done);
    let cross = v128.load(lower + done);
    let second = v128.load(lower + done, 16);
    for (let k: usize = 0; k < done; k += 16) {
      const a = v128.load(upper + k);
      const b = v128.load(lower + k);
      first = subtractProduct(first, a, a);
      cross = subtractProduct(cross, a, b);
      second = subtractProduct(second, b, b);
    }
    first = f64x2.div(f64x2.splat(1), f64x2.sqrt(first));
    cross = f64x2.mul(cross, first);
    v128.store(upper + done, first);
    v128.store(lower + done, cross);
    v128.store(lower + done, f64x2.div(f64x2.splat(1), f64x2.sqrt(subtractProduct(second, cross, cross))), 16);
    for (let row = lower + stride; row < end; row += stride << 2) inline.always(factorTile(upper, row, stride, done));
  }
}

/** Four rows of two columns. */
function factorTile(upper: usize, row: usize, stride: usize, done: usize): void {
  const lower = upper + stride;
  const row1 = row + stride;
  const row2 = row1 + stride;
  const row3 = row2 + stride;
  let left0 = v128.load(row + done),
    right0 = v128.load(row + done, 16);
  let left1 = v128.load(row1 + done),
    right1 = v128.load(row1 + done, 16);
  let left2 = v128.load(row2 + done),
    right2 = v128.load(row2 + done, 16);
  let left3 = v128.load(row3 + done),
    right3 = v128.load(row3 + done, 16);
  for (let k: usize = 0; k < done; k += 16) {
    const a = v128.load(upper + k);
    const b = v128.load(lower + k);
    let x = v128.load(row + k);
    left0 = subtractProduct(left0, x, a);
    right0 = subtractProduct(right0, x, b);
    x = v128.load(row1 + k);
    left1 = subtractProduct(left1, x, a);
    right1 = subtractProduct(right1, x, b);
    x = v128.load(row2 + k);
    left2 = subtractProduct(left2, x, a);
    right2 = subtractProduct(right2, x, b);
    x = v128.load(row3 + k);
    left3 = subtractProduct(left3, x, a);
    right3 = subtractProduct(right3, x, b);
  }
  inline.always(solvePair(row + done, left0, right0, upper + done, lower + done));
  inline.always(solvePair(row1 + done, left1, right1, upper + done, lower + done));
  inline.always(solvePair(row2 + done, left2, right2, upper + done, lower + done));
  inline.always(solvePair(row3 + done, left3, right3, upper + done, lower + done));
}

/** Stores two numbers, solved against the 2 × 2 block of the factor whose rows start at `upper` and `lower`. */
function solvePair(out: usize, left: v128, right: v128, upper: usize, lower: usize): void {
  const solved = f64x2.mul(left, v128.load(upper));
  v128.store(out, solved);
  v128.store(out, f64x2.mul(subtractProduct(right, solved, v128.load(lower)), v128.load(lower, 16)), 16);
}

/** out ← −Mx, for the symmetric matrix of a table. */
export function multiplySmall(size: usize, entry: usize, apart: usize, table: usize, x: usize, out: usize): void {
  for (let i: usize = 0; i < size << 4; i += 16, entry += 2) {
    const own = v128.load(x + i);
    let sum = f64x2.splat(0);
    for (let j: usize = 0; j < i; j += 16, entry += 2) {
      const value = inline.always(entryOf(table, entry, apart));
      sum = subtractProduct(sum, value, v128.load(x + j));
      v128.store(out + j, subtractProduct(v128.load(out + j), value, own));
    }
    v128.store(out + i, subtractProduct(sum, inline.always(entryOf(table, entry, apart)), own));
  }
}

/** x ← L⁻¹x, two rows at a time. */
export function forwardSmall(length: usize, upper: usize, stride: usize, x: usize): void {
  let i: usize = 0;
  for (; i + 16 < length << 4; i += 32, upper += stride << 1) {
    const lower = upper + stride;
    let left = v128.load(x + i);
    let right = v128.load(x + i, 16);
    for (let k: usize = 0; k < i; k += 16) {
      const known = v128.load(x + k);
      left = subtractProduct(left, known, v128.load(upper + k));
      right = subtractProduct(right, known, v128.load(lower + k));
    }
    inline.always(solvePair(x + i, left, right, upper + i, lower + i));
  }
  if (length & 1)
    v128.store(x + i, f64x2.mul(f64x2.sub(v128.load(x + i), dot(upper, x, i >> 4)), v128.load(upper + i)));
}

/** x ← L⁻ᵀ given. It also goes to the two results, followed by the number that follows `given`. */
export function finishSmall(
  length: usize,
  matrix: usize,
  stride: usize,
  given: usize,
  x: usize,
  result: usize,
  apart: usize,
): void {
  for (let k: usize = 0; k <= length << 4; k += 16) v128.store(x + k, v128.load(given + k));
  let left = length;
  for (; left > 1; left -= 2) {
    const i = (left - 2) << 4;
    const upper = matrix + (left - 2) * stride;
    const lower = upper + stride;
    const b = f64x2.mul(v128.load(x + i, 16), v128.load(lower + i, 16));
    const a = f64x2.mul(subtractProduct(v128.load(x + i), b, v128.load(lower + i)), v128.load(upper + i));
    v128.store(x + i, a);
    v128.store(x + i, b, 16);
    for (let k: usize = 0; k < i; k += 16) {
      const rest = subtractProduct(v128.load(x + k), b, v128.load(lower + k));
      v128.store(x + k, subtractProduct(rest, a, v128.load(upper + k)));
    }
  }
  if (left > 0) v128.store(x, f64x2.mul(v128.load(x), v128.load(matrix)));
  for (let k: usize = 0; k <= length; k++) inline.always(storeLanes(result + (k << 3), apart, v128.load(x + (k << 4))));
}
