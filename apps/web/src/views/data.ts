import { h, type ComponentChild, type JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Choices } from "../choices";
import { optionsIn } from "../declarations";
import { MapCanvas } from "../map/canvas";
import { valueColouring } from "../map/layers";
import type { Look } from "../map/scene";
import type { Form } from "../state/form";
import type { Inspection } from "../worker/inspect";
import type { TablePreview } from "../worker/open";
import { hint } from "./controls";
import { checkNotices, errorNotice } from "./notices";
import { optionControls } from "./option-control";
import { previewTable } from "./table";

export function DataSection({ form }: { form: Form }): JSX.Element {
  const { table, analysis } = form;
  const { choices } = analysis;
  const error = form.reading.error ?? form.refusal;
  const inspection = error ? undefined : form.inspection;
  const look = useMemo((): Look | undefined => {
    if (!inspection) return undefined;
    const { scene } = inspection;
    return { points: "coloured", colouring: valueColouring(scene, scene.values, scene.subject) };
  }, [inspection]);

  return h(
    "section",
    { "aria-label": "Data", class: "data", hidden: !table && !error },
    h("h2", null, "Data"),
    table && hint("Check the three columns, which are guessed. The value is what gets mapped."),
    table &&
      h(
        "div",
        { class: "halves" },
        h(
          "div",
          null,
          optionControls(optionsIn("columns"), form),
          tableView(table, choices),
          hint(countRows(table, inspection)),
        ),
        inspection && look
          ? h(MapCanvas, { name: "The measurements", scene: inspection.scene, look })
          : h(
              "div",
              { class: "placeholder" },
              error ? "The points appear once the problem below is fixed." : "Placing the points",
            ),
      ),
    errorNotice(error),
    checkNotices(inspection?.checks ?? []),
    h("details", null, h("summary", null, "How the file is read"), optionControls(optionsIn("reading"), form)),
  );
}

function countRows({ rows, head }: TablePreview, inspection?: Inspection): string {
  const used =
    inspection && inspection.used < rows ? `, of which ${inspection.used.toLocaleString("en")} are used` : "";
  return `${rows.toLocaleString("en")} rows${used}.${head.length < rows ? ` The first ${head.length} are shown.` : ""}`;
}

function tableView({ columns, head, guess }: TablePreview, choices: Choices): ComponentChild {
  const { x, y, value, trials, exposure, offset, error, groups, covariates = [] } = choices;
  const used = [x, y, value, trials, exposure, offset, error, groups, ...covariates];
  const classes = columns.map(
    (name) => `${guess.numeric.includes(name) ? "number" : "text"} ${used.includes(name) ? "used" : "unused"}`,
  );
  return previewTable(columns, head, classes);
}
