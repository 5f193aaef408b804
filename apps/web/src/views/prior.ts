import { formatNumber } from "@anisofield/pipeline";
import { h, type ComponentChild, type JSX } from "preact";
import { useState } from "preact/hooks";
import type { Form } from "../state/form";
import { button, idOf, numberOf } from "./controls";
import { histogram } from "./histogram";

const STATEMENTS = [
  ["range", "rangeBelow", "Range below", "The range of the correlation is unlikely to be below"],
  ["ratio", "ratioAbove", "Ratio above", "The ratio of its long axis to its short one is unlikely to be above"],
  ["sigma", "sigmaAbove", "Field SD above", "The standard deviation of the field is unlikely to be above"],
  ["noise", "noiseAbove", "Noise SD above", "The standard deviation of the noise is unlikely to be above"],
] as const;

export function PriorSection({ form }: { form: Form }): JSX.Element {
  const { analysis, inspection, refusal, choose } = form;
  const { choices } = analysis;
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
        button("Restore the defaults", reset, { class: "link" }),
    ),
    h(
      "div",
      { class: refusal ? "statements dimmed" : "statements" },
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
