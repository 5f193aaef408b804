// The selected inverse Z, in place of the factor, last supernode first. For a supernode with columns J, diagonal
// block D and rows R below, the rows J of Lᵀ Z = L⁻¹ give
//
//   Z[J, R] = D⁻ᵀ (    − L[R, J]ᵀ Z[R, R])
//   Z[J, J] = D⁻ᵀ (D⁻¹ − L[R, J]ᵀ Z[R, J])
//
// Both are steps of back substitution, taken four columns at a time. Z[R, R] lies in the panels of the ancestors.
import { Factor, item, padded, panelBytes, rowAddress, Supernode, SUPERNODE_BYTES } from "./records";
import { backwardDiagonal, forwardDiagonal } from "./solve-block";
import { subtractTransposed } from "./tiles";

export function invert(factor: Factor): void {
  for (let address = factor.supernodesEnd; address > factor.supernodes; address -= SUPERNODE_BYTES)
    invertPanel(factor, changetype<Supernode>(address - SUPERNODE_BYTES));
}

export function invertPanel(factor: Factor, node: Supernode): void {
  const width = node.width;
  const height = node.height;
  const stripBytes = width << 5;
  const own = factor.vectors;
  const known = own + (padded(width) << 5);
  const resultBelow = factor.scratch + (node.below - node.panel);
  locateAncestors(factor, node);
  memory.fill(known + (height << 5), 0, 96);

  for (let row: usize = 0; row < height; row += 4) {
    gatherColumns(known, factor.tables, height, row);
    memory.fill(own, 0, known - own);
    substitute(factor, node, own, known);
    memory.copy(resultBelow + (row >> 2) * stripBytes, own, stripBytes);
  }

  for (let column: usize = 0; column < width; column += 4) {
    memory.fill(own, 0, known - own);
    for (let lane: usize = 0; lane < 4; lane++) {
      const j = min(column + lane, width - 1);
      store<f64>(own + (j << 5) + (lane << 3), 1);
      for (let i: usize = 0; i < height; i++)
        store<f64>(known + (i << 5) + (lane << 3), load<f64>(rowAddress(resultBelow, width, i) + (j << 5)));
    }
    forwardDiagonal(factor, node, own);
    substitute(factor, node, own, known);
    memory.copy(factor.scratch + (column >> 2) * stripBytes, own, stripBytes);
  }

  memory.copy(node.panel, factor.scratch, panelBytes(node));
  for (let entry = node.entries, end = node.entriesEnd; entry < end; entry += 8)
    store<f64>(load<usize>(entry), load<f64>(load<usize>(entry, 4)));
}

/** own ← D⁻ᵀ (own − L[R, J]ᵀ known). */
function substitute(factor: Factor, node: Supernode, own: usize, known: usize): void {
  const stripBytes = node.width << 5;
  for (let x = known, end = known + (node.height << 5), strip = node.below; x < end; x += 128, strip += stripBytes)
    subtractTransposed(own, strip, stripBytes, x, x + 32, x + 64, x + 96);
  backwardDiagonal(factor, node, own);
}

/**
 * Writes a pair (table, offset) for each k, such that Z[R_i, R_k] lies at table[i] + offset for i ≥ k.
 * Columns of one ancestor share a table. The tables follow the pairs.
 */
function locateAncestors(factor: Factor, node: Supernode): void {
  const height = node.height;
  let free = factor.tables + (height << 3);
  for (let k: usize = 0; k < height;) {
    const ancestor = changetype<Supernode>(item(factor.owners, item(node.rows, k)));
    const table = free - (k << 2);
    free += (height - k) << 2;
    for (; k < height && item(node.rows, k) < ancestor.first + ancestor.width; k++) {
      const column = item(node.rows, k) - ancestor.first;
      store<usize>(factor.tables + (k << 3), table);
      store<usize>(factor.tables + (k << 3), column << 5, 4);
      store<usize>(table + (k << 2), rowAddress(ancestor.panel, ancestor.width, column));
    }
    for (let i = k, place: usize = 0; i < height; i++, place++) {
      place = findRow(ancestor, item(node.rows, i), place);
      store<usize>(table + (i << 2), rowAddress(ancestor.below, ancestor.width, place));
    }
  }
}

/** The place of a row that is below the node, at `from` or later. */
function findRow(node: Supernode, row: usize, from: usize): usize {
  if (item(node.rows, from) === row) return from;
  for (let last = node.height - 1; from < last;) {
    const middle = (from + last) >> 1;
    if (item(node.rows, middle) < row) from = middle + 1;
    else last = middle;
  }
  return from;
}

function entryAddress(pairs: usize, i: usize, k: usize): usize {
  return item(load<usize>(pairs + (k << 3)), i) + load<usize>(pairs + (k << 3), 4);
}

function copyPair(out: usize, first: usize, second: usize): void {
  v128.store(out, v128.load64_lane(second, v128.load64_zero(first), 1));
}

/** Quad i of `out` becomes Z[R_i, R_k .. R_k+3]. Columns past the last repeat it. */
function gatherColumns(out: usize, pairs: usize, height: usize, k: usize): void {
  const k1 = min(k + 1, height - 1),
    k2 = min(k + 2, height - 1),
    k3 = min(k + 3, height - 1);
  let i: usize = 0;
  for (; i < k; i++, out += 32) {
    const table = load<usize>(pairs + (i << 3));
    const offset = load<usize>(pairs + (i << 3), 4);
    copyPair(out, item(table, k) + offset, item(table, k1) + offset);
    copyPair(out + 16, item(table, k2) + offset, item(table, k3) + offset);
  }
  for (; i < k3; i++, out += 32) {
    copyPair(out, entryAddress(pairs, i, k), entryAddress(pairs, max(i, k1), min(i, k1)));
    copyPair(out + 16, entryAddress(pairs, max(i, k2), min(i, k2)), entryAddress(pairs, k3, i));
  }
  for (; i < height; i++, out += 32) {
    copyPair(out, entryAddress(pairs, i, k), entryAddress(pairs, i, k1));
    copyPair(out + 16, entryAddress(pairs, i, k2), entryAddress(pairs, i, k3));
  }
}
