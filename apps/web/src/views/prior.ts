import { formatNumber } from "@anisofield/pipeline";
import { h, type ComponentChild, type JSX } from "preact";
import { useState } from "preact/hooks";
import { chosenLikelihood, idleOptions, type Choices } from "../choices";
import { optionsIn, pageOption } from "../declarations";
import type { Form } from "../state/form";
import { button, hint, idOf, numberOf } from "./controls";
import { histogram } from "./histogram";
import { optionControls } from "./option-control";

/** The thresholds that stand in a sentence above a histogram, with the quantity of each. */
const QUANTITIES = { rangeBelow: "range", ratioAbove: "ratio", sigmaAbove: "sigma", noiseAbove: "noise" } as const;
type Threshold = keyof typeof QUANTITIES;

const OPTIONS = optionsIn("prior");
const THRESHOLDS = OPTIONS.filter(({ name }) => name in QUANTITIES);
const OTHERS = OPTIONS.filter(({ name }) => !(name in QUANTITIES) && name !== "tail");
const TAIL_PERCENT = 100 * Number(pageOption("tail")?.default);

export function PriorSection({ form }: { form: Form }): JSX.Element {
  const { analysis, inspection, refusal, choose } = form;
  const { choices } = analysis;
  // Fresh inputs forget what was typed into them.
  const [resets, setResets] = useState(0);
  const { statements, marginals = {}, others = [] } = inspection?.prior ?? {};
  const inForce = { ...statements?.fields[0], noiseAbove: statements?.noiseAbove };
  const options = OPTIONS.map(({ name }) => name as keyof Choices);
  const idle = idleOptions(choices, form.likelihoods);
  const link = chosenLikelihood(choices, form.likelihoods)?.link;
  const scale = (link ?? choices.transform) ? ` on the ${link ?? choices.transform} scale` : "";
  const units = {
    range: inspection?.frame?.unit ? ` ${inspection.frame.unit}` : "",
    ratio: "",
    sigma: scale,
    noise: scale,
  };

  const entered = (option: string, divisor: number): number | undefined => {
    const value = choices[option as Threshold | "tail"];
    return value && Number((value * divisor).toPrecision(15));
  };
  /** An untouched input shows the default rounded, while the fit takes it in full. */
  const input = (option: string, shown: number | undefined, divisor = 1): ComponentChild =>
    h("input", {
      ...{ id: idOf(option), type: "number", step: "any", class: `inline ${option}` },
      defaultValue: String(entered(option, divisor) ?? ""),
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
      `The defaults come from the extent ${link ? "of the data and the scale of the link" : "and spread of the data"}, and say little. `,
      h("label", null, "Each “unlikely” is a chance of ", input("tail", TAIL_PERCENT, 100), " %."),
      ["uniform", "beta"].includes(choices.prior ?? "") &&
        " Under this prior the first two thresholds only set its bounds.",
      " ",
      options.some((option) => choices[option] !== undefined) &&
        button("Restore the defaults", reset, { class: "link" }),
    ),
    h(
      "div",
      { class: refusal ? "statements dimmed" : "statements" },
      THRESHOLDS.filter(({ name }) => !idle.includes(name)).map(({ name: declared, page }) => {
        const option = declared as Threshold;
        const name = QUANTITIES[option];
        const marginal = marginals[name];
        return h(
          "div",
          { hidden: name === "ratio" && choices.isotropic },
          h("label", null, `${page.hint} `, h("span", null, input(option, inForce[option]), units[name])),
          marginal && histogram(marginal, name),
        );
      }),
    ),
    choices.groups && hint("The SD between groups has the same prior as that of the field."),
    !refusal && others.length > 0 && hint(`Other priors: ${others.join("; ")}.`),
    optionControls(OTHERS, form),
  );
}
