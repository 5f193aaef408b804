import { colourDomain } from "@anisofield/report/colours";
import { h, type ComponentChild, type JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Choices, Dialect } from "../choices";
import { MapCanvas } from "../map/canvas";
import type { Look } from "../map/scene";
import type { Inspection, TablePreview } from "../worker/inputs";
import { selectField, textField } from "./controls";
import { checkNotices, errorNotice } from "./messages";

interface Props {
  readonly table?: TablePreview;
  readonly choices: Choices;
  readonly dialect: Dialect;
  readonly inspection?: Inspection;
  readonly error?: Error;
  choose(change: Choices): void;
  setDialect(dialect: Dialect): void;
}

const detected = (...names: string[]): [string, string][] => [
  ["", "Detect"],
  ...names.map((name): [string, string] => [name, name]),
];

export function DataSection({ table, choices, dialect, inspection, error, choose, setDialect }: Props): JSX.Element {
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
  const read = (option: keyof Dialect) => (value?: string) => setDialect({ ...dialect, [option]: value });

  return h(
    "section",
    { "aria-label": "Data", hidden: !table && !error },
    h("h2", null, "Data"),
    table &&
      h(
        "div",
        { class: "halves" },
        h(
          "div",
          null,
          h(
            "div",
            { class: "fields three" },
            column("x", "East (x)"),
            column("y", "North (y)"),
            column("value", "Value"),
          ),
          tableView(table, choices),
          h("p", { class: "hint" }, countRows(table, inspection)),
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
    h(
      "details",
      null,
      h("summary", null, "How the file is read"),
      h(
        "div",
        { class: "fields three" },
        textField("missing", "Missing values", "such as -9999", (text) =>
          choose({
            missing: text
              ?.split(",")
              .map((cell) => cell.trim())
              .filter(Boolean),
          }),
        ),
        textField("crs", "Reference system", "such as EPSG:28992", (crs) => choose({ crs })),
        selectField(
          "delimiter",
          "Delimiter",
          detected("comma", "semicolon", "tab", "space"),
          dialect.delimiter,
          read("delimiter"),
        ),
        selectField("decimal", "Decimal mark", detected("point", "comma"), dialect.decimal, read("decimal")),
        textField("encoding", "Encoding", "such as windows-1252", read("encoding")),
        textField("sheet", "Sheet", "its name or number", read("sheet")),
      ),
    ),
  );
}

function countRows({ rows, head }: TablePreview, inspection?: Inspection): string {
  const used =
    inspection && inspection.used < rows ? `, of which ${inspection.used.toLocaleString("en")} are used` : "";
  return `${rows.toLocaleString("en")} rows${used}.${head.length < rows ? ` The first ${head.length} are shown.` : ""}`;
}

function tableView({ columns, head }: TablePreview, { x, y, value, covariates = [] }: Choices): ComponentChild {
  const classes = columns.map((name) => ([x, y, value, ...covariates].includes(name) ? "used" : undefined));
  return h(
    "div",
    { class: "scroller preview", tabIndex: 0, role: "region", "aria-label": "The first rows" },
    h(
      "table",
      null,
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          columns.map((name, k) => h("th", { scope: "col", class: classes[k] }, name)),
        ),
      ),
      h(
        "tbody",
        null,
        head.map((row) =>
          h(
            "tr",
            null,
            row.map((cell, k) => h("td", { class: classes[k] }, cell)),
          ),
        ),
      ),
    ),
  );
}
