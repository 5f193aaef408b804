// The records that src/layout.ts writes. Every field is 32 bits wide, and a usize is an address.
//
// A supernode's panel is stored in strips of four rows. A strip holds its columns one after another, 32 bytes each,
// which is the order that the kernels read, so a panel never needs packing.
//
//            width
//          ┌───────┐
//          │ ╲     │  the diagonal block, padded with zero rows to whole strips
//          │   ╲   │
//   below  ├───────┤
//          │       │  `height` rows, named by `rows` and padded likewise
//          └───────┘

@unmanaged
export class Supernode {
  first: usize;
  width: usize;
  height: usize;
  /** Padding rows carry the number `size`, a spare row of every work array. */
  rows: usize;
  panel: usize;
  below: usize;
  updates: usize;
  updatesEnd: usize;
  /** Pairs of addresses: an entry among the caller's values, and its place in the panel. */
  entries: usize;
  entriesEnd: usize;
}

/** Rows start .. end − 1 below `source` are columns of the supernode that lists this update. */
@unmanaged
export class Update {
  source: Supernode;
  start: usize;
  end: usize;
}

@unmanaged
export class Factor {
  size: usize;
  supernodes: usize;
  supernodesEnd: usize;
  /** The supernode of each column. */
  owners: usize;
  /** 1 / L[j, j]. */
  reciprocals: usize;
  /** During factorization, the address of each row within the current panel. */
  rowAddresses: usize;
  /** A strip that takes the writes to rows outside the current panel. */
  discard: usize;
  /** Room for a panel. */
  scratch: usize;
  /** Right-hand sides, or four columns of the inverse. */
  vectors: usize;
  /** Room for the address tables of the selected inverse. */
  tables: usize;
}

export const SUPERNODE_BYTES: usize = offsetof<Supernode>();
export const UPDATE_BYTES: usize = offsetof<Update>();

export function padded(rows: usize): usize {
  return (rows + 3) & ~3;
}

export function panelBytes(node: Supernode): usize {
  return (padded(node.width) + padded(node.height)) * node.width * 8;
}

export function rowAddress(strips: usize, width: usize, row: usize): usize {
  return strips + ((row & ~3) * width + (row & 3)) * 8;
}

export function item(array: usize, index: usize): usize {
  return load<usize>(array + (index << 2));
}
