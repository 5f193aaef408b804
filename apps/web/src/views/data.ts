import { h, type ComponentChild, type JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Choices } from "../choices";
import { optionsIn, pageOption, type PageOption } from "../declarations";
import { MapCanvas } from "../map/canvas";
import type { Look } from "../map/scene";
import type { Form } from "../state/form";
import type { Inspection } from "../worker/inspect";
import type { TablePreview } from "../worker/open";
import { hint } from "./controls";
import { checkNotices, errorNotice } from "./notices";
import { optionControls } from "./option-control";
import { previewTable } from "./table";

/** Optional columns come last, which keeps the two coordinates on one row. */
const COLUMNS = ["x", "y", "value"]
  .flatMap((name) => pageOption(name) ?? [])
  .concat(optionsIn("columns").filter(({ page }) => page.empty));
const READING = optionsIn("reading");
const isSheet = ({ name }: PageOption): boolean => name === "sheet";

export function DataSection({ form }: { form: Form }): JSX.Element {
  const { table, analysis } = form;
  const { choices } = analysis;
  // With several sheets to choose from, their control is not folded away.
  const sheets = form.otherSheets.length > 0;
  const error = form.reading.error ?? form.refusal;
  const inspection = error ? undefined : form.inspection;
  const look = useMemo((): Look => ({ points: "coloured", colouring: inspection?.colouring }), [inspection]);

  return h(
    "section",
    { "aria-label": "Data", class: "data", hidden: !table && !error },
    h("h2", null, "Data"),
    table && hint("The columns are guessed, so check them. The value is what gets mapped."),
    sheets && optionControls(READING.filter(isSheet), form, { sheet: form.otherSheets }),
    table &&
      h(
        "div",
        { class: "halves" },
        h("div", null, optionControls(COLUMNS, form), tableView(table, choices), hint(countRows(table, inspection))),
        inspection
          ? h(MapCanvas, { name: "The measurements", scene: inspection.scene, look })
          : h(
              "div",
              { class: "placeholder" },
              error ? "The points appear once the problem below is fixed." : "Placing the points",
            ),
      ),
    errorNotice(error),
    checkNotices(inspection?.checks ?? []),
    h(
      "details",
      null,
      h("summary", null, "How the file is read"),
      optionControls(
        READING.filter((each) => !(sheets && isSheet(each))),
        form,
      ),
    ),
  );
}

function countRows({ rows, head }: TablePreview, inspection?: Inspection): string {
  const used =
    inspection && inspection.used < rows ? `, of which ${inspection.used.toLocaleString("en")} are used` : "";
  return `${rows.toLocaleString("en")} rows${used}.${head.length < rows ? ` The first ${head.length} are shown.` : ""}`;
}

function tableView({ columns, head, guess }: TablePreview, choices: Choices): ComponentChild {
  const { x, y, value, trials, exposure, offset, error, groups, time, covariates = [] } = choices;
  const used = [x, y, value, trials, exposure, offset, error, groups, time, ...covariates];
  const classes = columns.map(
    (name) => `${guess.numeric.includes(name) ? "number" : "text"} ${used.includes(name) ? "used" : "unused"}`,
  );
  return previewTable(columns, head, classes);
}
