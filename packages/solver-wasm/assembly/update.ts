import { Factor, item, rowAddress, Supernode, Update } from "./records";
import { addProduct, subtractLanes } from "./tiles";

/** target −= S[start:, :] S[start:end, :]ᵀ, where S is the part of the source below its diagonal block. */
export function applyUpdate(factor: Factor, target: Supernode, update: Update): void {
  const source = update.source;
  const start = update.start;
  const count = update.end - start;
  const width = source.width;
  const stripBytes = width << 5;
  const columns = source.rows + (start << 2);
  let strip = source.below + (start >> 2) * stripBytes;

  // The rows that become columns must begin a strip.
  let right = strip;
  if ((start & 3) + count > 4 && (start & 3) !== 0) {
    right = factor.scratch;
    for (let row: usize = 0; row < count; row += 4)
      shiftStrip(right + row * width * 8, source.below, width, start + row);
  } else right += (start & 3) << 3;

  const addresses = factor.rowAddresses;
  const first = target.first;
  const height = source.height;
  for (let row = start & ~3; row < height; row += 4, strip += stripBytes) {
    const rows = source.rows + (row << 2);
    updateStrip(strip, right, stripBytes, columns, min(count, row + 4 - start), first, rows, addresses);
  }
}

/** Copies four rows from any row on. Past the last row it reads other numbers, whose products are never stored. */
function shiftStrip(out: usize, strips: usize, width: usize, row: usize): void {
  const row0 = rowAddress(strips, width, row);
  const row1 = rowAddress(strips, width, row + 1);
  const row2 = rowAddress(strips, width, row + 2);
  const row3 = rowAddress(strips, width, row + 3);
  for (let k: usize = 0; k < width << 5; k += 32) {
    v128.store(out + k, v128.load64_lane(row1 + k, v128.load64_zero(row0 + k), 1));
    v128.store(out + k, v128.load64_lane(row3 + k, v128.load64_zero(row2 + k), 1), 16);
  }
}

/** Multiplies one strip by `count` rows of `right`, a tile at a time, and subtracts from registers into the target. */
function updateStrip(
  strip: usize,
  right: usize,
  stripBytes: usize,
  columns: usize,
  count: usize,
  first: usize,
  rows: usize,
  addresses: usize,
): void {
  const row0 = item(addresses, load<usize>(rows));
  const row1 = item(addresses, load<usize>(rows, 4));
  const row2 = item(addresses, load<usize>(rows, 8));
  const row3 = item(addresses, load<usize>(rows, 12));
  const end = strip + stripBytes;
  for (let left = <isize>count; left > 0; left -= 4, columns += 16) {
    let low0 = f64x2.splat(0);
    let low1 = low0,
      low2 = low0,
      low3 = low0,
      high0 = low0,
      high1 = low0,
      high2 = low0,
      high3 = low0;
    let a = strip;
    do {
      const low = v128.load(a);
      const high = v128.load(a, 16);
      let scale = v128.load64_splat(right);
      low0 = addProduct(low0, low, scale);
      high0 = addProduct(high0, high, scale);
      scale = v128.load64_splat(right, 8);
      low1 = addProduct(low1, low, scale);
      high1 = addProduct(high1, high, scale);
      scale = v128.load64_splat(right, 16);
      low2 = addProduct(low2, low, scale);
      high2 = addProduct(high2, high, scale);
      scale = v128.load64_splat(right, 24);
      low3 = addProduct(low3, low, scale);
      high3 = addProduct(high3, high, scale);
      a += 32;
      right += 32;
    } while (a < end);

    let column = (load<usize>(columns) - first) << 5;
    subtractLanes(row0 + column, row1 + column, low0);
    subtractLanes(row2 + column, row3 + column, high0);
    if (left < 2) return;
    column = (load<usize>(columns, 4) - first) << 5;
    subtractLanes(row0 + column, row1 + column, low1);
    subtractLanes(row2 + column, row3 + column, high1);
    if (left < 3) return;
    column = (load<usize>(columns, 8) - first) << 5;
    subtractLanes(row0 + column, row1 + column, low2);
    subtractLanes(row2 + column, row3 + column, high2);
    if (left < 4) return;
    column = (load<usize>(columns, 12) - first) << 5;
    subtractLanes(row0 + column, row1 + column, low3);
    subtractLanes(row2 + column, row3 + column, high3);
  }
}
