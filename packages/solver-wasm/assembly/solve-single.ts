// Substitution for one right-hand side, where the SIMD lanes run down the rows of a strip.
import { Factor, padded, Supernode, SUPERNODE_BYTES } from "./records";
import { addProduct, subtractLanes } from "./tiles";

export function solveSingle(factor: Factor, forward: bool): void {
  const x = factor.vectors;
  memory.fill(x + (factor.size << 3), 0, 32);
  for (let address = factor.supernodes; forward && address < factor.supernodesEnd; address += SUPERNODE_BYTES)
    forwardSingle(factor, changetype<Supernode>(address), x);
  for (let address = factor.supernodesEnd; address > factor.supernodes; address -= SUPERNODE_BYTES)
    backwardSingle(factor, changetype<Supernode>(address - SUPERNODE_BYTES), x);
}

function at(array: usize, index: usize): usize {
  return array + (index << 3);
}

export function forwardSingle(factor: Factor, node: Supernode, x: usize): void {
  const width = node.width;
  const own = at(x, node.first);
  const reciprocals = at(factor.reciprocals, node.first);
  let strip = node.panel;
  for (let row: usize = 0; row < width; row += 4, strip += width << 5) {
    const x0 = at(own, row);
    if (row > 0) subtractStrip(strip, own, row, x0, x0 + 8, x0 + 16, x0 + 24);
    for (let i = row, end = min(row + 4, width); i < end; i++) {
      let sum = load<f64>(at(own, i));
      for (let k = row; k < i; k++) sum -= load<f64>(at(strip, 4 * k + i - row)) * load<f64>(at(own, k));
      store<f64>(at(own, i), sum * load<f64>(at(reciprocals, i)));
    }
  }
  for (let rows = node.rows, end = rows + (node.height << 2); rows < end; rows += 16, strip += width << 5) {
    const x0 = at(x, load<usize>(rows)),
      x1 = at(x, load<usize>(rows, 4));
    subtractStrip(strip, own, width, x0, x1, at(x, load<usize>(rows, 8)), at(x, load<usize>(rows, 12)));
  }
}

export function backwardSingle(factor: Factor, node: Supernode, x: usize): void {
  const width = node.width;
  const own = at(x, node.first);
  const reciprocals = at(factor.reciprocals, node.first);
  let strip = node.below;
  for (let rows = node.rows, end = rows + (node.height << 2); rows < end; rows += 16, strip += width << 5) {
    const low = v128.load64_lane(at(x, load<usize>(rows, 4)), v128.load64_zero(at(x, load<usize>(rows))), 1);
    const high = v128.load64_lane(at(x, load<usize>(rows, 12)), v128.load64_zero(at(x, load<usize>(rows, 8))), 1);
    subtractStripTransposed(strip, own, width, low, high);
  }
  for (let row = padded(width); row > 0;) {
    row -= 4;
    strip = node.panel + row * width * 8;
    for (let end = min(row + 4, width), k = end; k > row;) {
      let sum = load<f64>(at(own, --k));
      for (let i = end - 1; i > k; i--) sum -= load<f64>(at(strip, 4 * k + i - row)) * load<f64>(at(own, i));
      store<f64>(at(own, k), sum * load<f64>(at(reciprocals, k)));
    }
    if (row > 0) subtractStripTransposed(strip, own, row, v128.load(at(own, row)), v128.load(at(own, row), 16));
  }
}

/** out_i −= Σ_k strip[k][i] x[k]. */
function subtractStrip(strip: usize, x: usize, count: usize, out0: usize, out1: usize, out2: usize, out3: usize): void {
  let low = f64x2.splat(0);
  let high = low;
  for (const end = at(x, count); x < end; x += 8, strip += 32) {
    const scale = v128.load64_splat(x);
    low = addProduct(low, v128.load(strip), scale);
    high = addProduct(high, v128.load(strip, 16), scale);
  }
  subtractLanes(out0, out1, low);
  subtractLanes(out2, out3, high);
}

/** out[k] −= strip[k] · (low, high). */
function subtractStripTransposed(strip: usize, out: usize, count: usize, low: v128, high: v128): void {
  for (const end = at(out, count); out < end; out += 8, strip += 32) {
    const pair = addProduct(f64x2.mul(v128.load(strip), low), v128.load(strip, 16), high);
    store<f64>(out, load<f64>(out) - (f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)));
  }
}
