import { API_VERSION, type Field, type Likelihood, type Measurement, type MarkovForm } from "@anisofield/core";
import { checkField, checkLikelihood } from "@anisofield/core/testing";
import { exactField } from "@anisofield/matern";
import { jsSolver } from "@anisofield/sparse";
import { spdeField } from "@anisofield/spde";
import { describe, expect, test } from "vitest";
import { gaussianLikelihood } from "../src";

const naming = (fact: string): RegExp => new RegExp(`plugin "toy" fails .*${fact}`);

describe("checkField", () => {
  type Change = (field: Field) => Partial<Field>;
  const check = (plugin: typeof exactField, change: Change) => (): void => {
    const create: typeof plugin.create = (settings) => {
      const field = plugin.create(settings);
      return { ...field, ...change(field) };
    };
    checkField({ ...plugin, name: "toy", create }, { solver: jsSolver });
  };
  const adding =
    (wrap): Change =>
    (field) => ({
      covariance(points) {
        const operator = field.covariance(points);
        return { ...operator, addTo: wrap(operator.addTo) };
      },
    });
  const saying =
    (change): Change =>
    (field) => ({ describe: () => ({ ...field.describe!(), ...change(field.describe!()) }) });
  const quantity = (name: string, change): Change =>
    saying(({ quantities }) => ({ quantities: quantities.map((q) => (q.name === name ? { ...q, ...change } : q)) }));

  test.each([exactField, spdeField])("passes the $name field, with or without its description", (plugin) => {
    expect(() => checkField(plugin, { solver: jsSolver })).not.toThrow();
    expect(check(plugin, () => ({ describe: undefined }))).not.toThrow();
  });

  test("asks for a solver where the field needs one", () => {
    expect(() => checkField(spdeField)).toThrow("checkField(plugin, { solver })");
  });

  test.each<[string, string, Change]>([
    ["no way to predict", "Markov form or a kernel", () => ({ kernel: undefined })],
    ["overwriting", "adds to what is there", adding((add) => (out, p) => add(out.fill(0), p))],
    ["an indefinite matrix", "semidefinite", adding((add) => (out, p) => add(out, p) && (out[1] += 9) > 0)],
    [
      "a stale cache",
      "earlier calls",
      adding((add, kept?) => (out, p) => add(out, [...p.slice(0, 3), (kept ??= p[3])])),
    ],
    ["an overflow", "returns false", adding((add) => (out, p) => add(out, p) || Boolean(out.fill(NaN)))],
    ["another kernel", "kernel gives", (f) => ({ kernel: { at: (p) => f.kernel!.at([p[0], p[2], p[1], p[3]]) } })],
    ["a misspelt parameter", 'names "logSd"', quantity("sigma", { parameter: "logSd" })],
    ["an SD that is too large", "SD is that of its kernel", quantity("sigma", { factor: 1.1 })],
    ["a range of another convention", "0.14 at its range", quantity("range", { factor: 2 })],
    ["swapped axes", "0.14 at its range", saying(() => ({ geometry: { range: "range", v: ["v2", "v1"] } }))],
    ["a start that ignores the guess", "guessed range", saying(() => ({ start: () => ({}) }))],
    ["two priors on a parameter", "two priors", saying(({ priors }) => ({ priors: [...priors, priors[1]] }))],
  ])("catches %s", (_, fact, change) => {
    expect(check(exactField, change)).toThrow(naming(fact));
  });

  test.each<[string, string, (form: MarkovForm) => Partial<MarkovForm>]>([
    ["half a log-determinant", "log-determinant", (m) => ({ precision: (p, out) => m.precision(p, out) / 2 })],
    ["half a quadratic form", "quadratic form", (m) => ({ quadraticForm: (x) => m.quadraticForm(x) / 2 })],
    ["a projection of other points", "Markov form gives", (m) => ({ project: (at) => m.project(at.toReversed()) })],
    ["a gradient in another order", "gradient", (m) => ({ gradient: (moments) => m.gradient!(moments).reverse() })],
    ["draws that are 3% too wide", "draws have", (m) => ({ sample: (p, r) => m.sample(p, r).map((u) => 1.03 * u) })],
  ])("catches %s in a Markov form", (_, fact, change) => {
    expect(check(spdeField, ({ markov }) => ({ markov: { ...markov!, ...change(markov!) } }))).toThrow(naming(fact));
  });
});

describe("checkLikelihood", () => {
  const gaussian = gaussianLikelihood.create({});
  // The number of failures before a success, with the mean e^η.
  const logFailure = (eta: number): number => -Math.log1p(Math.exp(-eta));
  const geometric: Likelihood = {
    parameters: [],
    describe: () => ({ quantities: [] }),
    accepts: (value) => Number.isInteger(value) && value >= 0,
    at: () => ({
      logDensity: (value) => (eta, derivatives) => {
        const q = Math.exp(logFailure(eta));
        const curvature = -(value + 1) * q * (1 - q);
        derivatives?.set([value - (value + 1) * q, curvature, curvature * (1 - 2 * q)]);
        return value * Math.log(q) + Math.log1p(-q);
      },
      mean: Math.exp,
      variance: (eta) => Math.exp(eta) + Math.exp(2 * eta),
      cdf: (value, eta) => -Math.expm1(Math.floor(value + 1) * logFailure(eta)),
      quantile: (p, eta) => Math.ceil(Math.log1p(-p) / logFailure(eta)) - 1,
    }),
  };
  const check = (likelihood: Likelihood) => (): void =>
    checkLikelihood({ kind: "likelihood", name: "toy", apiVersion: API_VERSION, create: () => likelihood });

  test("passes the Gaussian, and a distribution of counts", () => {
    expect(() => checkLikelihood(gaussianLikelihood)).not.toThrow();
    expect(check(geometric)).not.toThrow();
  });

  const density = (change) => (m: Measurement) => ({
    logDensity: (value) => (eta, derivatives) => change(m.logDensity(value)(eta, derivatives), derivatives ?? []),
  });
  test.each<[string, string, (measurement: Measurement) => Partial<Measurement>]>([
    ["a missing constant", "density matches", density((log) => log + 0.01)],
    ["a wrong sign", "second derivative", density((log, d) => ((d[1] *= -1), log))],
    ["a wrong third derivative", "third derivative", density((log, d) => ((d[2] += 0.1), log))],
    ["shifted quantiles", "quantiles invert", (m) => ({ quantile: (p, eta) => m.quantile(p, eta) + 1 })],
    ["a shifted mean", "its mean", (m) => ({ mean: (eta) => m.mean(eta) + 0.01 })],
    ["an SD in place of the variance", "its variance", (m) => ({ variance: (eta) => Math.sqrt(m.variance(eta)) })],
  ])("catches %s", (_, fact, change) => {
    for (const sound of [gaussian, geometric]) {
      expect(check({ ...sound, at: (p) => ({ ...sound.at(p), ...change(sound.at(p)) }) })).toThrow(naming(fact));
    }
  });

  test("catches a false claim to be Gaussian, a wrong gradient, and values that are wrongly accepted", () => {
    const unit = { variance: () => 1, gradient: () => [] };
    expect(check({ ...geometric, gaussian: unit })).toThrow(naming("Gaussian that it declares"));
    const flat = { ...gaussian.gaussian!, gradient: () => [0] };
    expect(check({ ...gaussian, gaussian: flat })).toThrow(naming("gradient of its variance"));
    expect(check({ ...gaussian, accepts: () => true })).toThrow(naming("only finite"));
    expect(check({ ...geometric, accepts: (y) => y > 0 && y < Infinity })).toThrow(naming("own quantiles"));
  });
});
