import { API_VERSION, distinctTimes, InputError, option, say } from "@anisofield/core";
import type { CovarianceOperator, Field, FieldPlugin, Phrase, Points } from "@anisofield/core";
import { denseForm } from "@anisofield/model";
import { describeInTime, NO_PERSISTENCE, TIME_PARAMETERS, type TimeOptions } from "./description";
import { arrange, covarianceOver, type Arrangement } from "./dynamics";
import { createMarkovForm } from "./markov";
import { factorOperations } from "./order";
import { distinctPlaces, timesOf } from "./times";

function refuse(problem: string | Phrase, remedy: string | Phrase): never {
  throw new InputError({ code: "invalid-option", problem, remedy });
}

/**
 * u(s) + w(s, t), where both have the wrapped field's correlation in space. It reads the column "time". Its options are
 * `shared` (whether there is a u), `persistent` (whether w carries over) and `gap` (the usual one, for the prior).
 */
export const timeField: FieldPlugin = {
  kind: "field",
  name: "time",
  apiVersion: API_VERSION,
  description: "Another field over time: a lasting part, and one that changes",
  needsMesh: false,
  create({ inner, sites, solver, options }) {
    if (!inner) refuse('The field "time" wraps another field.', say`Give ${option("time")} in its place.`);
    const { shared = true, persistent = true, gap = 1 } = (options ?? {}) as Partial<TimeOptions>;
    const spatial = inner.describe?.();
    const sd = spatial?.quantities.find(({ name, scale }) => name === spatial.sd && scale === "exp")?.parameter;
    if (!spatial || sd === undefined) {
      refuse(say`${option("time")} needs a field that describes its SD.`, say`Choose another ${option("field")}.`);
    }
    const { split, join } = arrange(inner.parameters.length, inner.parameters.indexOf(sd), shared);
    const arrangement: Arrangement = {
      join,
      split(parameters) {
        const { space, dynamics } = split(parameters);
        return { space, dynamics: persistent ? dynamics : { ...dynamics, rate: Math.exp(-NO_PERSISTENCE) } };
      },
    };
    const times = Float64Array.from(distinctTimes(sites && timesOf(sites.points, sites.columns)));
    const layers = { times, shared, persistent };
    return {
      parameters: join(inner.parameters, [sd, ...TIME_PARAMETERS]),
      describe: () => describeInTime(spatial, sd, { shared, persistent, gap }),
      covariance: (points, columns) => covariance(inner, arrangement, points, timesOf(points, columns)),
      ...(sites && {
        cost: (size, form) => factorOperations(layers, size, form === "dense"),
        markov: createMarkovForm(inner.markov ?? denseForm(inner, sites.points, solver), layers, arrangement),
      }),
    };
  },
};

function covariance(inner: Field, { split }: Arrangement, points: Points, times: Float64Array): CovarianceOperator {
  const { places, placeOf } = distinctPlaces(points);
  const operator = inner.covariance(places);
  const size = places.length / 2;
  const distinct = Float64Array.from(distinctTimes(times));
  const numbers = new Map(Array.from(distinct, (time, t) => [time, t]));
  const timeOf = Int32Array.from(times, (time) => numbers.get(time) ?? 0);
  // Where row i of the packed column j lies is this plus i.
  const bases = new Int32Array(size).map((_, j) => j * size - (j * (j + 1)) / 2);
  return {
    operations: operator.operations + 5 * times.length ** 2,
    addTo(out, parameters) {
      const { space, dynamics } = split(parameters);
      const spatial = new Float64Array((size * (size + 1)) / 2);
      if (!operator.addTo(spatial, space) || !Number.isFinite(covarianceOver(dynamics, 0))) return false;
      const byTimes = Array.from(distinct, (a) => distinct.map((b) => covarianceOver(dynamics, a - b)));
      for (let j = 0, e = 0; j < times.length; j++) {
        const [scales, b] = [byTimes[timeOf[j]], placeOf[j]];
        for (let i = j; i < times.length; i++) {
          const a = placeOf[i];
          out[e++] += scales[timeOf[i]] * spatial[a > b ? bases[b] + a : bases[a] + b];
        }
      }
      return true;
    },
  };
}
