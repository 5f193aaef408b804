import { createRandom } from "@anisofield/core";
import { expect, test } from "vitest";
import { fit, predict } from "../src";
import { findPlaces } from "../src/predict/places";

const random = createRandom(1);
const rows = Array.from({ length: 30 }, (_, i) => ({
  x: random.uniform(),
  y: random.uniform(),
  v: i % 7,
  hours: 1 + (i % 2),
  boat: "abc"[i % 3],
}));
const QUICK = {
  value: "v",
  engine: "laplace",
  draws: 50,
  loo: false,
  meshCheck: false,
  isotropic: true,
  maxEdge: 0.4,
} as const;
const place = { x: 0.5, y: 0.5 };

test("a prediction finds the fit's columns by name, and notes absent ones and unseen groups", async () => {
  const fitted = await fit(rows, { ...QUICK, likelihood: "poisson", exposure: "hours", groups: "boat" });
  const at = ["b", "z", "z", null].map((boat) => ({ ...place, Hours: 3, boat }));
  const { sites, checks } = await findPlaces(fitted, { at });
  expect([sites.columns?.exposure[0], sites.columns?.group[0], sites.columns?.group[3]]).toEqual([
    3,
    fitted.data.columns?.group[1],
    NaN,
  ]);
  expect(checks).toMatchObject([{ code: "unseen-group", message: expect.stringContaining("1 group in 2 rows") }]);

  const { mean } = await predict(fitted, { at: [...at, { ...place, Hours: null, boat: "b" }], draws: 1 });
  expect(Array.from(mean, Number.isNaN)).toEqual([false, false, false, true, true]);

  for (const options of [{ at: [place] }, { cell: 0.2 }]) {
    expect((await findPlaces(fitted, options)).checks.map(({ message }) => message)).toEqual([
      expect.stringMatching(/no "hours" .* one unit of exposure/),
      expect.stringMatching(/no "boat" .* a new group/),
    ]);
    expect((await findPlaces(fitted, { ...options, fieldOnly: true })).checks).toEqual([]);
  }
});

test("held-out limits are read as the fit read them", async () => {
  const fitted = await fit(rows, { ...QUICK, censored: true });
  const { sites } = await findPlaces(fitted, {
    at: [
      { ...place, v: "<2" },
      { ...place, v: 3 },
    ],
  });
  expect([[...sites.values!], [...sites.columns!.censored]]).toEqual([
    [2, 3],
    [-1, 0],
  ]);
});
