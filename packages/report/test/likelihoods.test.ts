import { parseFit, responseOf, type Fit } from "anisofield";
import { expect, test } from "vitest";
import { expectClose } from "#testing";
import { fitReport } from "../src";
import { quickFit, rows, slopeMap } from "./cases";

const survey = rows.map(({ x, y, rainfall }, i) => {
  const count = Math.max(Math.round(rainfall / 60) - 13, 0);
  return { x, y, count, present: Math.sign(count), hours: 1 + (i % 3), tested: 40, level: count || "<1" };
});
const zeros = survey.filter(({ count }) => count === 0).length;
const fixed = { range: 25, ratio: 2.5, azimuth: 60 };

/** From the fit's file, which holds no plugin. */
async function draw(fit: Fit) {
  const { html, figures } = await fitReport(await parseFit(JSON.parse(JSON.stringify(fit))), { map: slopeMap() });
  for (const { svg } of figures) expect(svg.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
  return { html, svg: Object.fromEntries(figures.map(({ name, svg }) => [name, svg])) };
}

test("counts are drawn as rates, with a ring for each zero and one in the key", async () => {
  const { html, svg } = await draw(
    await quickFit(survey, { value: "count", likelihood: "poisson", exposure: "hours", fixed }),
  );
  expect(html).toContain("Poisson, with the log link");
  expect(svg.data).toContain("count per unit of hours, log scale");
  expect(svg.data.match(/<circle[^>]*fill="#fff"/g)).toHaveLength(zeros + 1);
});

test("each limit is a triangle", async () => {
  const { svg } = await draw(await quickFit(survey, { value: "level", censored: true, transform: "log", fixed }));
  expect(svg.data.match(/<circle/g)).toHaveLength(survey.length - zeros);
  expect(svg["loo-predictions"]).toContain("Below a limit");
});

test("presences are judged by their probabilities", async () => {
  const { html, svg } = await draw(await quickFit(survey, { value: "present", likelihood: "binomial", fixed }));
  expect(Object.keys(svg).filter((name) => name.startsWith("loo"))).toEqual(["loo-reliability", "loo-residuals"]);
  expect(html).toContain("the log-odds of present");
});

test.each([
  ["logit", { trials: [4], offset: [Math.log(3)] }, 0.5],
  ["log", { exposure: [2], offset: [Math.log(3)] }, 0.5],
  [undefined, { offset: [1] }, 2],
] as const)("under the link %s, a 3 is mapped without its row's own size", (link, columns, expected) => {
  const { toMapped } = responseOf({ data: { value: "z" }, model: { transform: "none" }, parts: [{ link }] }, columns);
  expectClose(toMapped([3])[0], expected, 1e-12);
});
