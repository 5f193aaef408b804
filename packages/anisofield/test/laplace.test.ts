import { describe, expect, test } from "vitest";
import { describeWith, expectClose, readShared } from "#testing";
import { fit } from "../src";

const reference = (name: string) => JSON.parse(readShared(`reference/${name}.json`));
const QUICK = { loo: false, meshCheck: false } as const;

function rowsOf(path: string) {
  const [names, ...lines] = readShared(`data/${path}`)
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(names.map((name, k) => [name, Number(cells[k])])));
}

describeWith("shared", "at fixed parameters", () => {
  test.each(["binomial", "presence", "poisson", "negative-binomial", "gamma", "tweedie"])(
    "%s has the reference's likelihood and coefficients",
    async (name) => {
      const { data, rows, mesh, likelihood, coefficientPrecision, fixed, logLikelihood, coefficients, ...columns } =
        reference("likelihoods")[name];
      const { value, covariates, trials, exposure, offset } = columns;
      const used = rowsOf(data).filter((row) => rows === "all" || row.density > 0);
      const { summary } = await fit(used, {
        ...{ value, covariates, trials, exposure, offset },
        ...QUICK,
        likelihood,
        coefficientPrecision,
        fixed,
        mesh: JSON.parse(readShared(`data/${mesh}`)),
      });
      expectClose(summary.logLikelihood, logLikelihood, 1e-6);
      for (const [term, { mean, sd }] of Object.entries(coefficients)) {
        expect(Math.abs(summary.coefficients[term].mean - mean)).toBeLessThan(0.02 * sd);
        expectClose(summary.coefficients[term].sd, sd, 1e-3);
      }
    },
  );

  describe("on sdmTMB's mesh", () => {
    test.each(["binomial", "tweedie"])("%s has its Laplace value", async (likelihood) => {
      const { value, offset, fixed, logLikelihood } = reference("peers").sdmTMB.laplace[likelihood];
      const rows = rowsOf("pcod/hauls.csv").map((row) => ({
        ...row,
        known:
          (offset["(intercept)"] ?? offset[`year=${row.year}`]) +
          offset.depth_scaled * row.depth_scaled +
          offset.depth_scaled2 * row.depth_scaled2,
      }));
      const mesh = JSON.parse(readShared("data/pcod/mesh-sdmtmb.json"));
      const { summary } = await fit(rows, {
        ...{ value, offset: "known" },
        ...QUICK,
        likelihood,
        fixed,
        mesh,
        intercept: false,
      });
      expectClose(summary.logLikelihood - logLikelihood, 0, 1e-4, 1);
    });
  });
});

describeWith("shared", "counts in the thousands", () => {
  test("get the exact field where the automatic mesh is too coarse, unless a mesh is asked for", async () => {
    const options = {
      value: "count",
      exposure: "seconds",
      likelihood: "poisson",
      engine: "laplace",
      loo: false,
    } as const;
    const [usual, meshed] = await Promise.all(
      [undefined, 800].map((maxVertices) => fit(rowsOf("rongelap/counts.csv"), { ...options, maxVertices })),
    );
    const codes = ({ summary }) => summary.checks.filter(({ severity }) => severity !== "ok").map(({ code }) => code);
    expect([usual.summary.model.field, meshed.summary.model.field]).toEqual(["exact", "spde"]);
    expect(codes(usual)).toContain("field");
    expect(codes(meshed)).toContain("mesh-coarse");
  });
});
