import { expectClose } from "#testing";
import fc from "fast-check";
import { expect, test } from "vitest";
import { page, plotFigure } from "../src";
import { viewOf } from "../src/draw/plane";
import { axisOf } from "../src/draw/ticks";
import { density } from "../src/fit/density";
import { numberText, resample } from "../src/numbers";
import { HOSTILE } from "./cases";

const length = fc.integer({ min: 1, max: 1000 });
const power = fc.integer({ min: -12, max: 9 }).map((exponent) => 10 ** exponent);

test("a view holds its box, at one scale for both axes", () => {
  fc.assert(
    fc.property(length, fc.nat(1000), fc.nat(1e6), power, (across, up, offset, unit) => {
      const [x, y] = [across, up].map((side) => [offset * unit, (offset + side) * unit] as const);
      const view = viewOf({ x, y });
      expectClose((view.x[1] - view.x[0]) / view.width, (view.y[1] - view.y[0]) / view.height, 1e-6);
      expect(Math.min(view.column(x[0]), view.row(y[1]))).toBeGreaterThan(0);
      expect(view.column(x[1])).toBeLessThan(view.width);
      expect(view.row(y[0])).toBeLessThan(view.height);
    }),
  );
});

test("the label of a tick reads back as its value", () => {
  fc.assert(
    fc.property(length, length, power, fc.boolean(), (start, span, unit, log) => {
      const [low, high] = [start, start + span].map((end) => (log ? Math.log(end * unit) : end * unit));
      const { ticks, tickFormat } = axisOf([low, high], 340, { log });
      const read = ticks.map((tick) => Number(tickFormat(tick).replaceAll(",", "").replaceAll("−", "-")));
      expect(ticks.length).toBeGreaterThan(0);
      expectClose(read, log ? ticks.map(Math.exp) : ticks, 1e-8);
    }),
  );
});

test("numbers are rounded for reading", () => {
  expect([132235, -0.04567, 1.234e-9, NaN].map((value) => numberText(value))).toEqual([
    "132,000",
    "−0.0457",
    "1.23e−9",
    "–",
  ]);
});

test("resampling follows the weights", () => {
  expect(resample(["a", "b", "c"], [0.25, 0, 0.75], 8).join("")).toBe("aacccccc");
});

test("the density of an even sample is level up to a bound that mirrors it", () => {
  const values = Array.from({ length: 1000 }, (_, i) => (i + 0.5) / 500);
  const heights = density(values, [0, 1], 0.05, (value) => [-value]).map(([, height]) => height);
  expectClose(
    heights,
    heights.map(() => 0.5),
    1e-3,
  );
});

test("a plot carries the legend of its colours inside its SVG", async () => {
  const text = { name: "../My Figure", title: "T", caption: "C" };
  const data = [
    { x: 1, y: 100, group: "first" },
    { x: 2, y: 900, group: "second" },
  ];
  const byGroup = await plotFigure({
    ...text,
    plot: (Plot) => ({
      title: "T",
      color: { legend: true },
      marks: [Plot.dot(data, { x: "x", y: "x", fill: "group" })],
    }),
  });
  expect(byGroup.name).toBe("my-figure");
  expect(byGroup.svg).toMatch(/fill="#0072b2".*>first<.*fill="#e69f00".*>second</);
  const byValue = await plotFigure({
    ...text,
    plot: (Plot) => ({ color: { label: "Height" }, marks: [Plot.dot(data, { x: "x", y: "x", fill: "y" })] }),
  });
  expect(byValue.svg).toMatch(/>Height<.*#440154.*#fde725.*>800</);
});

test("every string of a page stays text", () => {
  const text = HOSTILE;
  const { html } = page({
    title: text,
    kicker: text,
    lead: text,
    facts: [{ label: text, value: text, note: text }],
    sections: [
      {
        title: text,
        text,
        checks: [{ code: text, severity: "warning", message: text, remedy: text }],
        figures: [{ name: text, title: text, caption: text, svg: "<svg></svg>" }],
        tables: [{ title: text, columns: [text], rows: [[text, text]], note: text }],
      },
    ],
  });
  expect(html).not.toContain("<script");
  expect(html.split("&lt;script&gt;alert(&quot;1&quot;)")).toHaveLength(22);
});
