import { Factor, item, panelBytes, rowAddress, Supernode, SUPERNODE_BYTES, Update, UPDATE_BYTES } from "./records";
import { addProduct, scaleQuad, solveTile, subtractQuad, subtractScaledQuad } from "./tiles";
import { applyUpdate } from "./update";

/** Left-looking: a panel takes its entries and its descendants' updates while it is in the cache. */
export function factorize(factor: Factor): bool {
  store<usize>(factor.rowAddresses + (factor.size << 2), factor.discard);
  for (let address = factor.supernodes; address < factor.supernodesEnd; address += SUPERNODE_BYTES) {
    const node = changetype<Supernode>(address);
    assemble(factor, node);
    if (!factorPanel(factor, node)) return false;
  }
  return true;
}

export function assemble(factor: Factor, node: Supernode): void {
  memory.fill(node.panel, 0, panelBytes(node));
  for (let entry = node.entries, end = node.entriesEnd; entry < end; entry += 8)
    store<f64>(load<usize>(entry, 4), load<f64>(load<usize>(entry)));

  const width = node.width;
  const addresses = factor.rowAddresses;
  const own = addresses + (node.first << 2);
  if (node.updates < node.updatesEnd) {
    const panel = node.panel,
      below = node.below,
      rows = node.rows,
      height = node.height;
    for (let i: usize = 0; i < width; i++) store<usize>(own + (i << 2), rowAddress(panel, width, i));
    for (let i: usize = 0; i < height; i++) store<usize>(addresses + (item(rows, i) << 2), rowAddress(below, width, i));
    for (let update = node.updates; update < node.updatesEnd; update += UPDATE_BYTES)
      applyUpdate(factor, node, changetype<Update>(update));
  }
  // A later update may begin in the middle of a strip, after some of these rows.
  for (let i: usize = 0; i < width; i++) store<usize>(own + (i << 2), factor.discard);
}

/** Dense Cholesky of the diagonal block and the triangular solve below it, four columns at a time. */
export function factorPanel(factor: Factor, node: Supernode): bool {
  const width = node.width;
  const stripBytes = width << 5;
  const end = node.panel + panelBytes(node);
  for (let column: usize = 0; column < width; column += 4) {
    const count = min(width - column, 4);
    const done = column << 5;
    const diagonal = node.panel + (column >> 2) * stripBytes;
    const reciprocals = factor.reciprocals + ((node.first + column) << 3);
    if (column > 0) updateColumns(diagonal, end, stripBytes, done, count);
    if (!factorTile(diagonal + done, reciprocals, count)) return false;
    for (let strip = diagonal + stripBytes; strip < end; strip += stripBytes)
      solveTile(strip + done, diagonal + done, reciprocals, count);
  }
  return true;
}

/** An entry that is not finite reaches some pivot, so this is the only check needed. */
function factorTile(tile: usize, reciprocals: usize, count: usize): bool {
  for (let j: usize = 0; j < count; j++) {
    const column = tile + (j << 5);
    const pivot = load<f64>(column + (j << 3));
    if (!(pivot > 0 && pivot < Infinity)) return false;
    store<f64>(reciprocals + (j << 3), 1 / sqrt(pivot));
    scaleQuad(column, reciprocals + (j << 3));
    for (let k = j + 1; k < count; k++) subtractScaledQuad(tile + (k << 5), column, column + (k << 3));
  }
  return true;
}

/** The next `count` columns of every strip from the diagonal on lose their products with the `bytes` before them. */
function updateColumns(diagonal: usize, stripsEnd: usize, stripBytes: usize, bytes: usize, count: usize): void {
  for (let strip = diagonal; strip < stripsEnd; strip += stripBytes) {
    let a = strip;
    let b = diagonal;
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

    subtractQuad(end, low0, high0);
    if (count > 1) subtractQuad(end + 32, low1, high1);
    if (count > 2) subtractQuad(end + 64, low2, high2);
    if (count > 3) subtractQuad(end + 96, low3, high3);
  }
}
