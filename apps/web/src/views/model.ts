import { h, type ComponentChild } from "preact";
import { optionsIn } from "../declarations";
import type { Form } from "../state/form";
import type { TablePreview } from "../worker/open";
import { optionControls } from "./option-control";

export function modelSection({ columns, guess }: TablePreview, form: Form): ComponentChild {
  const { value, covariates = [], factors = [] } = form.analysis.choices;
  const others = columns.filter((name) => name !== value);
  const among = {
    ...{ covariates: others, groups: others, trials: others, exposure: others, offset: others, error: others },
    curves: covariates.filter((name) => guess.numeric.includes(name) && !factors.includes(name)),
    factors: covariates.filter((name) => guess.numeric.includes(name)),
  };
  return h(
    "section",
    { "aria-label": "Model" },
    h("h2", null, "Model"),
    optionControls(optionsIn("model"), form, among),
    h("details", null, h("summary", null, "Mesh and computation"), optionControls(optionsIn("computation"), form)),
  );
}
