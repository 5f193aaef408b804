import {
  distinctTimes,
  type Columns,
  type Extension,
  type MarkovForm,
  type Points,
  type Random,
} from "@anisofield/core";
import { plainExtension } from "@anisofield/model";
import type { Layers } from "./chain";
import { bridge, correlationOver, renewalOver, type Arrangement, type Split } from "./dynamics";
import { distinctPlaces, timesOf } from "./times";

/** One of the sites' times, among the data's. */
interface Moment {
  readonly time: number;
  readonly sites: number[];
  /** The distances to the data's nearest times on each side. Both are 0 at one of those times. */
  readonly before: number;
  readonly after: number;
  /** The layers that it reads. */
  readonly reads: readonly { readonly layer: number; readonly role: "own" | "left" | "right" | "shared" }[];
}

function momentAt({ times, shared, persistent }: Layers, time: number): Moment {
  const earlier = times.findLastIndex((each) => each <= time);
  if (times[earlier] === time)
    return { time, sites: [], before: 0, after: 0, reads: [{ layer: earlier, role: "own" }] };
  const [before, after] = [time - (times[earlier] ?? -Infinity), (times[earlier + 1] ?? Infinity) - time];
  const reads = [
    ...(persistent && before < Infinity ? [{ layer: earlier, role: "left" as const }] : []),
    ...(persistent && after < Infinity ? [{ layer: earlier + 1, role: "right" as const }] : []),
    ...(shared ? [{ layer: times.length, role: "shared" as const }] : []),
  ];
  return { time, sites: [], before, after, reads };
}

/** The factors on the layers that it reads, and the share of w's variance that they leave. */
function weigh({ before, after, reads }: Moment, rate: number): { factors: number[]; rest: number } {
  if (before === 0) return { factors: [1], rest: 0 };
  const { left, right, rest } = bridge(rate, before, after);
  const byRole = { own: 1, left, right, shared: 1 - left - right };
  return { factors: reads.map(({ role }) => byRole[role]), rest };
}

const spatialExtension = (inner: MarkovForm, points: Points): Extension =>
  inner.extend?.(points) ?? plainExtension(inner, { points });

/**
 * A site's value has three independent parts: what the layers hold; at a new time, what its neighbours in time leave
 * open at the spatial weights; and between stations, what those weights leave open in space.
 */
export function extendInTime(
  inner: MarkovForm,
  layers: Layers,
  split: Arrangement["split"],
  points: Points,
  columns?: Columns,
): Extension {
  const size = inner.coordinates.length / 2;
  const times = timesOf(points, columns);
  const moments = distinctTimes(times).map((time) => momentAt(layers, time));
  const numbers = new Map(moments.map(({ time }, m) => [time, m]));
  const momentOf = Int32Array.from(times, (time) => numbers.get(time) ?? 0);
  momentOf.forEach((m, site) => moments[m].sites.push(site));
  const inSpace = spatialExtension(inner, points);
  const latest = moments.map((): { of?: Int32Array; list?: Int32Array } => ({}));
  let sampler: ReturnType<typeof createSampler> | undefined;

  return {
    weightsAt(site) {
      const [nodes, known] = [inSpace.weightsAt(site), latest[momentOf[site]]];
      if (known.of === nodes && known.list) return known.list;
      known.of = nodes;
      const { reads } = moments[momentOf[site]];
      return (known.list = Int32Array.from(reads.flatMap(({ layer }) => Array.from(nodes, (j) => layer * size + j))));
    },
    at(parameters) {
      const own = split(parameters);
      const { shared, passing, rate } = own.dynamics;
      return {
        rows(start, end) {
          const weighed = moments.map((moment) => weigh(moment, rate));
          const { factors: spatial, variances: open } = inSpace.at(own.space).rows(start, end);
          const factors = new Float64Array(3 * spatial.length);
          let [from, to] = [0, 0];
          const variances = open.map((share, k) => {
            const { factors: ofLayers, rest } = weighed[momentOf[start + k]];
            const { length } = inSpace.weightsAt(start + k);
            for (const factor of ofLayers) for (let e = 0; e < length; e++) factors[to++] = factor * spatial[from + e];
            from += length;
            return share * (shared + passing) + (1 - share) * rest * passing;
          });
          return { factors: factors.subarray(0, to), variances };
        },
        sample: (random) => (sampler ??= createSampler(inner, moments, points))(own, random),
      };
    },
  };
}

/** Draws the second and third parts. A map repeats its places at every time, so each is worked out once. */
function createSampler(
  inner: MarkovForm,
  moments: readonly Moment[],
  points: Points,
): (parameters: Split, random: Random) => Float64Array {
  const { places, placeOf } = distinctPlaces(points);
  const count = places.length / 2;
  const inSpace = spatialExtension(inner, places);
  let kept: { key: string; field: ReturnType<Extension["at"]>; factors?: Float64Array } | undefined;

  function atPlaces(weights: Float64Array, factors: Float64Array): Float64Array {
    let next = 0;
    return new Float64Array(count).map((_, place) =>
      inSpace.weightsAt(place).reduce((sum, j) => sum + factors[next++] * weights[j], 0),
    );
  }

  return ({ space, dynamics: { shared, passing, rate } }, random) => {
    if (kept?.key !== space.join()) kept = { key: space.join(), field: inSpace.at(space) };
    const { field } = kept;
    const draw = new Float64Array(placeOf.length);
    const lasting = field.sample(random);
    const [inTime, between] = [new Float64Array(count), new Float64Array(count)];
    for (const [m, { time, before, after, sites }] of moments.entries()) {
      const gap = m > 0 ? time - moments[m - 1].time : Infinity;
      const [carried, renewed] = [correlationOver(rate, gap), Math.sqrt(renewalOver(rate, gap))];
      field.sample(random).forEach((value, p) => (between[p] = carried * between[p] + renewed * value));
      // This part is zero at the data's times, so it carries over only where none lies between.
      if (gap >= before) inTime.fill(0);
      if (before > 0) {
        const { left, rest } = bridge(rate, Math.min(gap, before), after);
        const fresh = atPlaces(inner.sample(space, random), (kept.factors ??= field.rows(0, count).factors));
        fresh.forEach((value, p) => (inTime[p] = left * inTime[p] + Math.sqrt(rest) * value));
      }
      for (const site of sites) {
        const p = placeOf[site];
        draw[site] = Math.sqrt(shared) * lasting[p] + Math.sqrt(passing) * (between[p] + inTime[p]);
      }
    }
    return draw;
  };
}
