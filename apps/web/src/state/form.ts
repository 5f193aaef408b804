import { useEffect, useMemo, useState } from "preact/hooks";
import { chosenLikelihood, withoutClashes } from "../choices";
import type { Analysis, Choices, Dialect, Likelihoods, Source } from "../choices";
import { pageOption } from "../declarations";
import type { Example } from "../worker/examples";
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
  /** A workbook's sheets, or a GeoPackage's layers, other than the one that is read by default. */
  readonly otherSheets: readonly string[];
  /** Those that have been chosen so far. Only the worker has their code. */
  readonly likelihoods: Likelihoods;
  /** A new object whenever a choice changes. */
  readonly analysis: Analysis;
  choose(change: Choices): void;
  setDialect(dialect: Dialect): void;
}

/** A file. An example also brings a note, choices to start from in place of the guessed ones, and a boundary. */
export type Opened = Omit<Source, "dialect"> & Partial<Example>;

/** Reads a file, and inspects its table after each choice. A file that holds a fit goes to `onFit`. */
export function useForm(engine: Engine, opened: Opened, onFit: (saved: Finished) => void): Form {
  const { id, file } = opened;
  const [dialect, setDialect] = useState<Dialect>({});
  const [table, setTable] = useState<TablePreview>();
  const [otherSheets, setOtherSheets] = useState<readonly string[]>([]);
  const [likelihoods, setLikelihoods] = useState<Likelihoods>({});
  // A control that is hidden keeps its value here, for when it returns.
  const [entered, setEntered] = useState<Choices>({});
  const [inspected, setInspected] = useState<Inspected>({});
  const reading = useTask();
  const source = useMemo(() => ({ id, file, dialect }), [dialect]);
  const analysis = useMemo(
    () => ({ source, choices: withoutClashes(entered, likelihoods) }),
    [source, entered, likelihoods],
  );

  useEffect(() => {
    reading.start(file.name, async (work) => {
      setTable(undefined);
      setInspected({});
      const read = await engine.call("openFile", source, work);
      if ("finished" in read) return onFit(read.finished);
      const { x, y, value } = read.table.guess;
      // The columns may be others now, but the controls that stay on show keep their say.
      const stays = ([name]: [string, unknown]): boolean => pageOption(name)?.page.section === "reading";
      const guessed = { value, x, y, ...opened.choices };
      setEntered((before) => ({ ...guessed, ...Object.fromEntries(Object.entries(before).filter(stays)) }));
      if (dialect.sheet === undefined) setOtherSheets(read.table.otherSheets);
      setLikelihoods((before) => ({ ...before, ...read.table.likelihoods }));
      setTable(read.table);
    });
  }, [source]);

  useEffect(() => {
    if (!table) return undefined;
    const controller = new AbortController();
    async function inspect(): Promise<void> {
      try {
        // The answer changes the analysis, which is then inspected.
        if (!chosenLikelihood(entered, likelihoods))
          setLikelihoods(await engine.call("everyLikelihood", null, controller));
        else setInspected({ inspection: await engine.call("inspect", analysis, controller) });
      } catch (refusal) {
        if (!controller.signal.aborted) setInspected((before) => ({ ...before, refusal: refusal as Error }));
      }
    }
    const settles = (inspected.inspection ?? inspected.refusal) && chosenLikelihood(entered, likelihoods);
    const timer = setTimeout(inspect, settles ? SETTLE_MS : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [table, analysis]);

  const choose = (change: Choices): void => setEntered((before) => ({ ...before, ...change }));
  return { ...inspected, reading, table, otherSheets, likelihoods, analysis, choose, setDialect };
}
