import { colourDomain } from "@anisofield/report/colours";
import { h, type ComponentChild, type JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Choices, Dialect } from "../choices";
import { MapCanvas } from "../map/canvas";
import type { Look } from "../map/scene";
import type { Form } from "../state/form";
import type { Inspection } from "../worker/inspect";
import type { TablePreview } from "../worker/open";
import { hint, selectField, textField } from "./controls";
import { checkNotices, errorNotice } from "./notices";
import { previewTable } from "./table";

export function DataSection({ form }: { form: Form }): JSX.Element {
  const { table, analysis, choose } = form;
  const { choices } = analysis;
  const error = form.reading.error ?? form.refusal;
  const inspection = error ? undefined : form.inspection;
  const look = useMemo((): Look | undefined => {
    if (!inspection) return undefined;
    const domain = colourDomain(inspection.scene.values);
    return { points: "coloured", colouring: { label: choices.value ?? "", palette: "sequential", domain } };
  }, [inspection]);
  const column = (option: "x" | "y" | "value", label: string): ComponentChild => {
    const names = table?.columns.map((name) => [name, name] as const) ?? [];
    return selectField(option, label, [["", "Choose a column"], ...names], choices[option], (name) => {
      const others = (list?: readonly string[]) => (option === "value" ? list?.filter((each) => each !== name) : list);
      choose({ [option]: name, covariates: others(choices.covariates), factors: others(choices.factors) });
    });
  };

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
          h("div", { class: "fields" }, column("x", "East (x)"), column("y", "North (y)"), column("value", "Value")),
          tableView(table, choices),
          hint(countRows(table, inspection)),
        ),
        inspection && look
          ? h(MapCanvas, { name: "The measurements", scene: inspection.scene, look })
          : h(
              "div",
              { class: "placeholder" },
              error ? "The points appear once the problem below is mended." : "Placing the points",
            ),
      ),
    errorNotice(error),
    checkNotices(inspection?.checks ?? []),
    readingOptions(form),
  );
}

function readingOptions({ analysis, choose, setDialect }: Form): ComponentChild {
  const { dialect } = analysis.source;
  const read = (option: keyof Dialect) => (value?: string) => setDialect({ ...dialect, [option]: value });
  const detect = (option: "delimiter" | "decimal", label: string, names: string[]): ComponentChild =>
    selectField(
      option,
      label,
      [["", "Detect"], ...names.map((name) => [name, name] as const)],
      dialect[option],
      read(option),
    );
  return h(
    "details",
    null,
    h("summary", null, "How the file is read"),
    h(
      "div",
      { class: "fields" },
      textField("missing", "Missing values", "such as -9999", (text) => choose({ missing: text ? [text] : undefined })),
      textField("crs", "Reference system", "such as EPSG:28992", (crs) => choose({ crs })),
      detect("delimiter", "Delimiter", ["comma", "semicolon", "tab", "space"]),
      detect("decimal", "Decimal mark", ["point", "comma"]),
      textField("encoding", "Encoding", "such as windows-1252", read("encoding")),
      textField("sheet", "Sheet", "its name or number", read("sheet")),
    ),
  );
}

function countRows({ rows, head }: TablePreview, inspection?: Inspection): string {
  const used =
    inspection && inspection.used < rows ? `, of which ${inspection.used.toLocaleString("en")} are used` : "";
  return `${rows.toLocaleString("en")} rows${used}.${head.length < rows ? ` The first ${head.length} are shown.` : ""}`;
}

function tableView({ columns, head, guess }: TablePreview, { x, y, value, covariates = [] }: Choices): ComponentChild {
  const used = [x, y, value, ...covariates];
  const classes = columns.map(
    (name) => `${guess.numeric.includes(name) ? "number" : "text"} ${used.includes(name) ? "used" : "unused"}`,
  );
  return previewTable(columns, head, classes);
}
