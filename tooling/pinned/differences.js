const TOLERANCE = 1e-9;
/** Smaller numbers are compared as if they were this large: they are differences of numbers near one. */
const FLOOR = 0.01;

/** A fit records the version that made it, so these change with every release. The second is the hash of a whole fit. */
const OF_THE_RELEASE = /\.version$|\.settings\.fit$/;

const kindOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** Where `actual` departs from `pinned`, a line for each path. It may have more keys, but not fewer. */
export function differences(actual, pinned, path = "") {
  if (OF_THE_RELEASE.test(path) && typeof actual === "string") return [];
  const kind = kindOf(pinned);
  if (kind === kindOf(actual)) {
    if (kind === "array") {
      if (actual.length !== pinned.length) return [`${path}: ${actual.length} entries, pinned ${pinned.length}`];
      return pinned.flatMap((entry, k) => differences(actual[k], entry, `${path}[${k}]`));
    }
    if (kind === "object") {
      return Object.keys(pinned).flatMap((key) => differences(actual[key], pinned[key], path ? `${path}.${key}` : key));
    }
    if (actual === pinned) return [];
    if (kind === "number" && Math.abs(actual - pinned) <= TOLERANCE * Math.max(Math.abs(pinned), FLOOR)) return [];
  }
  const show = (value) => JSON.stringify(value)?.slice(0, 400) ?? "missing";
  return [`${path}: ${show(actual)}, pinned ${show(pinned)}`];
}
