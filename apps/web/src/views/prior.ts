import { formatNumber, type PriorMarginal } from "@anisofield/pipeline";
import { range } from "d3-array";
import { h, type ComponentChild, type JSX } from "preact";
import { useState } from "preact/hooks";
import type { Choices } from "../choices";
import type { Inspection } from "../worker/inputs";
import { idOf, numberOf } from "./controls";

const [WIDTH, HEIGHT, BASE] = [240, 104, 84];

const STATEMENTS = [
  ["range", "rangeBelow", "Range below", "The range, over which values are correlated, is unlikely to be below"],
  ["ratio", "ratioAbove", "Ratio above", "The ratio of its long axis to its short one is unlikely to be above"],
  ["sigma", "sigmaAbove", "Field SD above", "The standard deviation of the field is unlikely to be above"],
  ["noise", "noiseAbove", "Noise SD above", "The standard deviation of the noise is unlikely to be above"],
] as const;

interface Props {
  readonly choices: Choices;
  readonly inspection?: Inspection;
  /** The plots are of earlier choices, since the present ones are refused. */
  readonly dimmed: boolean;
  choose(change: Choices): void;
}

export function PriorSection({ choices, inspection, dimmed, choose }: Props): JSX.Element {
  // Fresh inputs forget what was typed into them.
  const [resets, setResets] = useState(0);
  const { statements, marginals = {} } = inspection?.prior ?? {};
  const inForce = { ...statements?.fields[0], noiseAbove: statements?.noiseAbove };
  const options = [...STATEMENTS.map(([, option]) => option), "tail" as const];
  const scale = choices.transform ? ` on the ${choices.transform} scale` : "";
  const units = { range: inspection?.unit ? ` ${inspection.unit}` : "", ratio: "", sigma: scale, noise: scale };

  /** An untouched input shows the default rounded, while the fit takes it in full. */
  const input = (
    option: (typeof options)[number],
    name: string,
    shown: number | undefined,
    divisor = 1,
  ): ComponentChild =>
    h("input", {
      ...{ id: idOf(option), "data-name": name, type: "number", step: "any", class: `inline ${option}` },
      placeholder: shown === undefined ? "" : formatNumber(shown),
      onInput(event: Event) {
        const value = numberOf(event);
        choose({ [option]: value === undefined ? undefined : Number((value / divisor).toPrecision(15)) });
      },
    });
  const reset = (): void => {
    choose(Object.fromEntries(options.map((option) => [option, undefined])));
    setResets(resets + 1);
  };

  return h(
    "section",
    { "aria-label": "Prior", key: resets },
    h("h2", null, "What you know beforehand"),
    h(
      "p",
      null,
      "The defaults come from the extent and spread of the data, and say little. ",
      h("label", null, "Each “unlikely” is a chance of ", input("tail", "Chance", 5, 100), " %."),
      ["uniform", "beta"].includes(choices.prior ?? "") &&
        " Under this prior the first two statements only set its bounds.",
      " ",
      options.some((option) => choices[option] !== undefined) &&
        h("button", { type: "button", class: "link", onClick: reset }, "Restore the defaults"),
    ),
    h(
      "div",
      { class: dimmed ? "statements dimmed" : "statements" },
      STATEMENTS.map(([name, option, label, sentence]) => {
        const marginal = marginals[name];
        return h(
          "div",
          { hidden: name === "ratio" && choices.isotropic },
          h("label", null, `${sentence} `, h("span", null, input(option, label, inForce[option]), units[name])),
          marginal && histogram(marginal, name),
        );
      }),
    ),
  );
}

const rough = (value: number): string => formatNumber(Number(value.toPrecision(2)));

function histogram(
  { edges, shares, stated, beyond, median, lower, upper }: PriorMarginal,
  name: string,
): ComponentChild {
  const [low, high] = [edges[0], edges[edges.length - 1]].map(Math.log10);
  const x = (value: number): number => 8 + ((WIDTH - 16) * (Math.log10(value) - low)) / (high - low);
  const top = Math.max(...shares);
  const bars = shares.map((share, k) => ({ left: x(edges[k]), right: x(edges[k + 1]), y: BASE - (68 * share) / top }));
  const cut = x(stated);
  const outline = (from: number, to: number): string =>
    bars
      .filter(({ left, right }) => right > from && left < to)
      .map(({ left, right, y }) => `M${Math.max(left, from)},${BASE}V${y}H${Math.min(right, to)}V${BASE}Z`)
      .join("");
  const tail = name === "range" ? outline(0, cut) : outline(cut, WIDTH);
  const summary = `Median ${rough(median)}; 95% from ${rough(lower)} to ${rough(upper)}`;
  const side = cut > WIDTH - 30 || (name === "range" && cut > 30) ? -1 : 1;
  return h(
    "figure",
    null,
    h(
      "svg",
      {
        viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
        role: "img",
        "aria-label": `The prior of the ${name}, on a logarithmic axis`,
      },
      h("path", { d: outline(0, WIDTH), class: "bulk" }),
      h("path", { d: tail, class: "tail" }),
      h("path", { d: `M0,${BASE}H${WIDTH}`, class: "axis" }),
      h("path", { d: `M${cut},${BASE}V4`, class: "cut" }),
      h(
        "text",
        { x: cut + 4 * side, y: 12, class: "share", "text-anchor": side < 0 ? "end" : "start" },
        `${Math.round(100 * beyond)}%`,
      ),
      logTicks(low, high).map((tick) => [
        h("path", { d: `M${x(tick)},${BASE}v4`, class: "axis" }),
        h(
          "text",
          { x: x(tick), y: HEIGHT - 4, "text-anchor": "middle" },
          tick >= 1e6 ? tick.toExponential().replace("+", "") : String(tick),
        ),
      ]),
    ),
    h("figcaption", null, summary),
  );
}

/** A few round numbers between two powers of ten. */
function logTicks(low: number, high: number): number[] {
  const multiples = high - low < 1.7 ? [1, 2, 5] : high - low < 2.4 ? [1, 3] : [1];
  return range(Math.floor(low), high, Math.ceil((high - low) / 4.5))
    .flatMap((power) => multiples.map((multiple) => Number(`${multiple}e${power}`)))
    .filter((tick) => Math.log10(tick) > low - 0.02 && Math.log10(tick) <= high);
}
