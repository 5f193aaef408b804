import { useEffect, useMemo, useState } from "preact/hooks";
import { withoutClashes, type Analysis, type Choices, type Dialect, type Source } from "../choices";
import { pageOption } from "../declarations";
import type { Finished } from "../worker/finished";
import type { Inspection } from "../worker/inspect";
import type { TablePreview } from "../worker/open";
import type { Engine } from "./engine";
import { useTask, type Task } from "./task";

/** Typing a number asks for one inspection, not one for each digit. */
const SETTLE_MS = 200;

interface Inspected {
  /** Of the last choices that were not refused. */
  readonly inspection?: Inspection;
  readonly refusal?: Error;
}

export interface Form extends Inspected {
  readonly reading: Task;
  readonly table?: TablePreview;
  /** A new object whenever a choice changes. */
  readonly analysis: Analysis;
  choose(change: Choices): void;
  setDialect(dialect: Dialect): void;
}

/** Reads a file, and inspects its table after each choice. A file that holds a fit goes to `onFit`. */
export function useForm(engine: Engine, { id, file }: Omit<Source, "dialect">, onFit: (saved: Finished) => void): Form {
  const [dialect, setDialect] = useState<Dialect>({});
  const [table, setTable] = useState<TablePreview>();
  const [choices, setChoices] = useState<Choices>({});
  const [inspected, setInspected] = useState<Inspected>({});
  const reading = useTask();
  const source = useMemo(() => ({ id, file, dialect }), [dialect]);
  const analysis = useMemo(() => ({ source, choices }), [source, choices]);

  useEffect(() => {
    reading.start(file.name, async (work) => {
      setTable(undefined);
      setInspected({});
      const opened = await engine.call("openFile", source, work);
      if ("finished" in opened) return onFit(opened.finished);
      const { x, y, value } = opened.table.guess;
      // The columns may be others now, but the controls that stay on show keep their say.
      const stays = ([name]: [string, unknown]): boolean => pageOption(name)?.page.section === "reading";
      setChoices((before) => ({ value, x, y, ...Object.fromEntries(Object.entries(before).filter(stays)) }));
      setTable(opened.table);
    });
  }, [source]);

  useEffect(() => {
    if (!table) return undefined;
    const controller = new AbortController();
    const inspect = (): Promise<void> =>
      engine.call("inspect", analysis, controller).then(
        (inspection) => setInspected({ inspection }),
        (refusal: Error) => void (controller.signal.aborted || setInspected((before) => ({ ...before, refusal }))),
      );
    const timer = setTimeout(inspect, (inspected.inspection ?? inspected.refusal) ? SETTLE_MS : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [table, analysis]);

  const choose = (change: Choices): void =>
    setChoices((before) => withoutClashes({ ...before, ...change }, table?.likelihoods));
  return { ...inspected, reading, table, analysis, choose, setDialect };
}
