import { expect, test } from "vitest";
import { describeWith, expectClose } from "#testing";
import { fit } from "../src";
import { NORWAY, norwayMesh, norwayReference, PARAMETERS, sharedTable, unconstrained, warnings } from "./data";

async function fitNorway({ field = "spde", ...options }) {
  const mesh = field === "spde" ? norwayMesh() : undefined;
  return fit(await sharedTable("norway/stations.csv"), { ...NORWAY, field, mesh, meshCheck: false, ...options });
}

describeWith("shared", "the Norwegian rainfall", () => {
  test.each([
    ["spde", "wasm"],
    ["spde", "js"],
    ["exact", "wasm"],
    ["exact", "js"],
  ])("at fixed parameters, the %s field on the %s solver gives the dense reference", async (field, solver) => {
    for (const { parameters, logLikelihood, coefficients, loo } of norwayReference()[field].fixed) {
      const { summary, loo: points } = await fitNorway({ field, solver, fixed: parameters });
      expectClose(summary.logLikelihood, logLikelihood, 1e-6);
      expectClose([summary.coefficients["(intercept)"].mean, summary.coefficients.altitude.mean], coefficients, 1e-6);
      expectClose([summary.loo!.rmse, summary.loo!.crps, summary.loo!.dss], [loo.rmse, loo.crps, loo.dss], 1e-6);
      const first = loo.firstMeans.length;
      expectClose(points!.mean.slice(0, first), loo.firstMeans, 1e-6);
      expectClose(points!.sd.slice(0, first), loo.firstVariances.map(Math.sqrt), 1e-6);
    }
  });

  test.each(
    ["spde", "exact"].flatMap((field) => [
      [field, "pc", {}],
      [field, "eg", { prior: "eg" }],
      [field, "isotropic", { isotropic: true }],
    ]),
  )("the %s field with the %s model has the reference's MAP and Gaussian intervals", async (field, name, options) => {
    const { map, gaussianInterval } = norwayReference()[field].fits[name];
    const { summary } = await fitNorway({ field, ...options, engine: "laplace", loo: false });
    for (const parameter of PARAMETERS) {
      const [lower, upper] = gaussianInterval[parameter];
      const actual = summary.parameters[parameter];
      const errors = [actual.map - map[parameter], actual.lower - lower, actual.upper - upper];
      expectClose(errors, [0, 0, 0], 0.03, upper - lower);
    }
  });

  test.each(["adaptive", "mcmc"])("%s gives the quantiles and the evidence of quadrature", async (engine) => {
    const { posterior } = norwayReference().spde.fits.pc;
    const { summary } = await fitNorway({ engine, loo: false });
    PARAMETERS.forEach((name, k) => {
      const { lower, median, upper } = summary.parameters[name];
      const expected = [posterior.interval[name][0], posterior.median[name], posterior.interval[name][1]];
      const errors = [lower, median, upper].map((q, i) => unconstrained(name, q) - unconstrained(name, expected[i]));
      expectClose(errors, [0, 0, 0], 0.4, Math.sqrt(summary.theta.covariance[k][k]));
    });
    expectClose(summary.logEvidence! - posterior.logEvidence, 0, 0.1, 1);
  });

  test("the paper's mesh is flagged as coarse, with the shift that the two references show", async () => {
    const { spde, exact } = norwayReference();
    const fitted = await fitNorway({ engine: "laplace", loo: false, meshCheck: true });
    expect(warnings(fitted)).toEqual(["mesh-coarse"]);
    const shift = Math.log(spde.fits.pc.map.range / exact.fits.pc.map.range) / spde.fits.pc.gaussianSdOfTheta[0];
    expect(fitted.summary.mesh!.error).toEqual({
      shift: expect.closeTo(shift, 1),
      parameter: "range",
      reference: "exact",
    });
  });

  test("the automatic mesh leaves every MAP within 0.3 SD of the exact field's", async () => {
    const { map, gaussianSdOfTheta } = norwayReference().exact.fits.pc;
    const fitted = await fitNorway({ mesh: undefined, engine: "laplace", loo: false, meshCheck: true });
    PARAMETERS.forEach((name, k) => {
      const error = unconstrained(name, fitted.summary.parameters[name].map) - unconstrained(name, map[name]);
      expectClose(error, 0, 0.3, gaussianSdOfTheta[k]);
    });
    expect(warnings(fitted)).toEqual([]);
  });
});
