import { Fragment, h, type JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Choices, Dialect } from "../choices";
import type { Engine } from "../state/engine";
import { useResults } from "../state/results";
import { useTask } from "../state/task";
import type { Inspection, TablePreview } from "../worker/inputs";
import { fileButton, save } from "./controls";
import { DataSection } from "./data";
import { errorNotice, progressBar } from "./messages";
import { modelSection } from "./model";
import { PriorSection } from "./prior";
import { ResultSection } from "./result";

/** Typing a number asks for one inspection, not one for each digit. */
const SETTLE_MS = 200;

interface Props {
  readonly engine: Engine;
  readonly id: number;
  readonly file: File;
  readonly example: boolean;
  onOpen(file: File): void;
}

/** All that follows from one file. */
export function Workspace({ engine, id, file, example, onOpen }: Props): JSX.Element {
  const [dialect, setDialect] = useState<Dialect>({});
  const [table, setTable] = useState<TablePreview>();
  const [choices, setChoices] = useState<Choices>({});
  const [inspected, setInspected] = useState<{ inspection?: Inspection; error?: Error }>({});
  const [reading, warming, results] = [useTask(), useTask(), useResults(engine)];
  const [title, outcome] = [useRef<HTMLHeadingElement>(null), useRef<HTMLDivElement>(null)];
  const source = useMemo(() => ({ id, file, dialect }), [dialect]);
  const analysis = useMemo(() => ({ source, choices }), [source, choices]);
  const choose = (change: Choices): void => setChoices((before) => ({ ...before, ...change }));
  const { result, fitting } = results;

  useEffect(() => title.current?.focus(), []);
  useEffect(() => {
    reading.start(file.name, async (work) => {
      setTable(undefined);
      setInspected({});
      const opened = await engine.call("openFile", source, work);
      if ("finished" in opened) return results.show({ ...opened.finished, origin: file, quick: false });
      const { x, y, value } = opened.table.guess;
      setChoices(({ missing, crs }) => ({ value, x, y, missing, crs }));
      setTable(opened.table);
    });
  }, [source]);
  useEffect(() => {
    if (!table) return undefined;
    const controller = new AbortController();
    const first = !inspected.inspection && !inspected.error;
    const inspect = (): Promise<void> =>
      engine.call("inspect", analysis, controller).then(
        (inspection) => {
          setInspected({ inspection });
          if (first) warming.start("Warming up", ({ signal }) => engine.call("warmUp", null, { signal }));
        },
        (error: Error) => void (controller.signal.aborted || setInspected(({ inspection }) => ({ inspection, error }))),
      );
    const timer = setTimeout(inspect, first ? 0 : SETTLE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [table, analysis]);

  function onSubmit(event: Event): void {
    event.preventDefault();
    warming.reset();
    results.fit(analysis);
    requestAnimationFrame(() => {
      outcome.current?.focus({ preventScroll: true });
      outcome.current?.scrollIntoView();
    });
  }

  const saved = result?.origin instanceof File;
  const started = Boolean(result ?? fitting.progress ?? fitting.error ?? fitting.cancelled);
  const stale = result !== undefined && !saved && result.origin !== analysis;
  const { inspection, error } = inspected;
  return h(
    Fragment,
    null,
    h(
      "div",
      { class: "file-bar" },
      h("h1", { ref: title, tabIndex: -1 }, file.name),
      h(
        "div",
        { class: "row" },
        example && h("button", { type: "button", onClick: () => save(file) }, "Download it"),
        fileButton("Open another file", onOpen),
      ),
    ),
    example &&
      h(
        "p",
        { class: "hint" },
        "Simulated rain gauges, with a true range of 25, a ratio of 2.5 and an azimuth of 60°.",
      ),
    progressBar(reading, "Reading"),
    !saved &&
      h(
        "form",
        { onSubmit },
        h(DataSection, {
          table,
          choices,
          dialect,
          choose,
          setDialect,
          inspection: error ? undefined : inspection,
          error: reading.error ?? error,
        }),
        table && modelSection(table, choices, choose),
        table && h(PriorSection, { choices, choose, inspection, dimmed: error !== undefined }),
        table &&
          h(
            "div",
            { class: "submit" },
            h("button", { type: "submit", class: "primary large" }, "Fit"),
            h(
              "p",
              { class: error ? "hint trouble" : "hint" },
              error ? error.message.split("\n")[0] : "A quick answer comes first, and is then refined.",
            ),
          ),
      ),
    h(
      "div",
      { ref: outcome, tabIndex: -1, class: started ? "outcome started" : "outcome" },
      progressBar(fitting, result ? "Refining" : "Fitting", { floating: true }),
      fitting.cancelled &&
        h(
          "p",
          { class: "banner", role: "status" },
          `The fit was cancelled${result ? ", so this is only the quick answer" : ""}. Press Fit to start again.`,
        ),
      errorNotice(fitting.error),
      stale && h("p", { class: "banner" }, "The settings have changed since this fit. Press Fit to use them."),
      result && h(ResultSection, { engine, results, result }),
    ),
  );
}
