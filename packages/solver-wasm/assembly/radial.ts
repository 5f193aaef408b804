import { addProduct } from "./tiles";

const PIECE_BYTES: usize = 72;

/** The squared lengths of the mapped lags. With an odd count it reads one pair more, and writes one number more. */
export function squareLags(
  points: usize,
  pairs: usize,
  count: usize,
  out: usize,
  xx: f64,
  xy: f64,
  yx: f64,
  yy: f64,
): void {
  const alongX = f64x2.splat(xx);
  const alongY = f64x2.splat(xy);
  const acrossX = f64x2.splat(yx);
  const acrossY = f64x2.splat(yy);
  for (const end = out + (count << 3); out < end; out += 16, pairs += 8) {
    const first = inline.always(lagOf(points, pairs));
    const second = inline.always(lagOf(points, pairs + 4));
    const dx = v128.shuffle<f64>(first, second, 0, 2);
    const dy = v128.shuffle<f64>(first, second, 1, 3);
    const along = addProduct(f64x2.mul(alongX, dx), alongY, dy);
    const across = addProduct(f64x2.mul(acrossX, dx), acrossY, dy);
    v128.store(out, addProduct(f64x2.mul(along, along), across, across));
  }
}

function lagOf(points: usize, pair: usize): v128 {
  const from = v128.load(points + (usize(load<u16>(pair)) << 4));
  return f64x2.sub(from, v128.load(points + (usize(load<u16>(pair, 2)) << 4)));
}

/** Replaces each square by its covariance. Lists at `missed` those that are below the table or NaN, and counts them. */
export function lookUpSquares(
  squares: usize,
  count: usize,
  table: usize,
  firstPiece: u32,
  pieces: u32,
  variance: f64,
  missed: usize,
): usize {
  let misses: usize = 0;
  for (let at = squares, end = squares + (count << 3); at < end; at += 8) {
    // The exponent and the first four bits of the mantissa name the piece.
    const piece = u32(load<u16>(at, 6)) - firstPiece;
    if (piece >= pieces) {
      if (i32(piece) > 0 && load<f64>(at) > 0) store<f64>(at, 0);
      else store<u32>(missed + (misses++ << 2), u32((at - squares) >> 3));
      continue;
    }
    // One lane sums the even powers, and the other the odd ones.
    const terms = table + usize(piece) * PIECE_BYTES;
    const t = f64x2.sub(v128.load64_splat(at), v128.load64_splat(terms));
    const tt = f64x2.mul(t, t);
    const high = addProduct(v128.load(terms, 40), tt, v128.load(terms, 56));
    const sums = addProduct(v128.load(terms, 8), tt, addProduct(v128.load(terms, 24), tt, high));
    const value = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(t, 0) * f64x2.extract_lane(sums, 1);
    store<f64>(at, variance * value);
  }
  return misses;
}
