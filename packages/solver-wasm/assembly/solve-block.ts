// Substitution for four right-hand sides at once: x holds a quad for each row.
import { Factor, padded, Supernode, SUPERNODE_BYTES } from "./records";
import { solveTile, solveTileTransposed, subtractTile, subtractTransposed } from "./tiles";

export function solveBlock(factor: Factor, forward: bool): void {
  const x = factor.vectors;
  memory.fill(x + (factor.size << 5), 0, 128);
  for (let address = factor.supernodes; forward && address < factor.supernodesEnd; address += SUPERNODE_BYTES)
    forwardBlock(factor, changetype<Supernode>(address), x);
  for (let address = factor.supernodesEnd; address > factor.supernodes; address -= SUPERNODE_BYTES)
    backwardBlock(factor, changetype<Supernode>(address - SUPERNODE_BYTES), x);
}

function quadOf(x: usize, row: usize): usize {
  return x + (row << 5);
}

export function forwardBlock(factor: Factor, node: Supernode, x: usize): void {
  const own = quadOf(x, node.first);
  const stripBytes = node.width << 5;
  // Sparse right-hand sides, such as the rows of a projection, leave most supernodes untouched.
  let quad = own;
  while (quad < own + stripBytes && !v128.any_true(v128.or(v128.load(quad), v128.load(quad, 16)))) quad += 32;
  if (quad === own + stripBytes) return;

  forwardDiagonal(factor, node, own);
  const end = node.rows + (node.height << 2);
  for (let rows = node.rows, strip = node.below; rows < end; rows += 16, strip += stripBytes) {
    const x0 = quadOf(x, load<usize>(rows)),
      x1 = quadOf(x, load<usize>(rows, 4));
    const x2 = quadOf(x, load<usize>(rows, 8)),
      x3 = quadOf(x, load<usize>(rows, 12));
    subtractTile(own, strip, stripBytes, x0, x1, x2, x3);
  }
}

export function backwardBlock(factor: Factor, node: Supernode, x: usize): void {
  const own = quadOf(x, node.first);
  const stripBytes = node.width << 5;
  const end = node.rows + (node.height << 2);
  for (let rows = node.rows, strip = node.below; rows < end; rows += 16, strip += stripBytes) {
    const x0 = quadOf(x, load<usize>(rows)),
      x1 = quadOf(x, load<usize>(rows, 4));
    const x2 = quadOf(x, load<usize>(rows, 8)),
      x3 = quadOf(x, load<usize>(rows, 12));
    subtractTransposed(own, strip, stripBytes, x0, x1, x2, x3);
  }
  backwardDiagonal(factor, node, own);
}

/** own ← D⁻¹ own for the diagonal block D. Up to three quads after `own` meet its zero rows, and stay as they are. */
export function forwardDiagonal(factor: Factor, node: Supernode, own: usize): void {
  const width = node.width;
  for (let row: usize = 0; row < width; row += 4) {
    const strip = node.panel + row * width * 8;
    const x = quadOf(own, row);
    if (row > 0) subtractTile(own, strip, row << 5, x, x + 32, x + 64, x + 96);
    solveTile(x, strip + (row << 5), factor.reciprocals + ((node.first + row) << 3), width - row);
  }
}

/** own ← D⁻ᵀ own. */
export function backwardDiagonal(factor: Factor, node: Supernode, own: usize): void {
  const width = node.width;
  for (let row = padded(width); row > 0;) {
    row -= 4;
    const strip = node.panel + row * width * 8;
    const x = quadOf(own, row);
    solveTileTransposed(x, strip + (row << 5), factor.reciprocals + ((node.first + row) << 3), width - row);
    if (row > 0) subtractTransposed(own, strip, row << 5, x, x + 32, x + 64, x + 96);
  }
}
