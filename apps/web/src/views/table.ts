import { formatNumber } from "@anisofield/pipeline";
import { h, type ComponentChild } from "preact";

/** With commas between the thousands, since totals run to millions. */
export const grouped = (value: number, digits?: number): string =>
  formatNumber(value, digits).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

type Rows = readonly (readonly string[])[];

function table(attributes: object, head: readonly string[], rows: Rows, classes?: readonly string[]): ComponentChild {
  const heading = (text: string, k: number) => h("th", { scope: "col", class: classes?.[k] }, text);
  const cell = (text: string, k: number) =>
    k === 0 && !classes ? h("th", { scope: "row" }, text) : h("td", { class: classes?.[k] }, text);
  const body = rows.map((row) => h("tr", null, row.map(cell)));
  return h("table", attributes, h("thead", null, h("tr", null, head.map(heading))), h("tbody", null, body));
}

/** Results, each row named by its first cell. */
export const numberTable = (caption: string, head: readonly string[], rows: Rows): ComponentChild =>
  h("div", { class: "scroller" }, table({ class: "numbers", "aria-label": caption }, head, rows));

/** Rows of the user's file, with a class for each column. */
export const previewTable = (head: readonly string[], rows: Rows, classes: readonly string[]): ComponentChild =>
  h(
    "div",
    { class: "scroller preview", tabIndex: 0, role: "region", "aria-label": "The first rows" },
    table({}, head, rows, classes),
  );
