// Where a dropped file goes. Only new data or another fit ends the present analysis, and then the user is asked first.
import { useEffect, useState } from "preact/hooks";
import { stemOf, type Dropped } from "../dropped";
import type { FileKind } from "../worker/identify";
import type { Engine } from "./engine";
import type { Form } from "./form";
import type { Results } from "./results";

export interface Answer {
  readonly label: string;
  /** Returns a sentence on what became of the file. */
  act(): string | undefined;
}

export interface Question {
  readonly title: string;
  readonly text: string;
  readonly answers: readonly Answer[];
}

/** A file that waits its turn. A button says what kind it is, while a drop leaves that to be found out. */
export interface Arrival extends Dropped {
  readonly kind?: FileKind;
}

export interface Inbox {
  readonly next?: Arrival;
  add(files: readonly Dropped[], kind?: FileKind): void;
  /** Moves on to the file after `next`. */
  advance(): void;
  /** Starts a new analysis. */
  open(file: File): void;
}

export interface Arrivals {
  readonly question?: Question;
  /** What became of the last file. */
  readonly news?: string;
  /** With no answer, the file is dropped and nothing changes. */
  settle(answer?: Answer): void;
}

interface Desk {
  readonly form: Form;
  readonly results: Results;
  open(file: File): void;
}

/** Whether there is a fit to lose: a finished one, or one that is running. */
export const holdsFit = ({ result, earlier, fitting }: Results): boolean =>
  Boolean(result ?? earlier ?? fitting.progress);

const sameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

function placeBoundary({ file }: Dropped, { form, results }: Desk): Answer {
  const act = (): string => {
    if (holdsFit(results)) results.chooseMap({ boundary: file });
    else form.choose({ boundary: file });
    return `${file.name} is taken as the boundary of the map.`;
  };
  return { label: "Use it as the boundary", act };
}

function placeRaster(raster: Dropped, { form, results }: Desk): Answer | Question {
  const [{ name: fileName }, stem] = [raster.file, stemOf(raster.file)];
  const { covariates = [], raster: rasters, x, y, value, time } = form.analysis.choices;
  const columns = form.table?.columns ?? [];
  const fitted = results.result?.fit.data.covariates.map(({ name }) => name) ?? [];
  const known = [...new Set([...fitted, ...covariates])].filter((name) => ![x, y, time].includes(name));
  const holding = (name: string, label: string): Answer => ({
    label,
    act() {
      if (fitted.includes(name) || columns.includes(name))
        results.chooseMap({ raster: { ...results.mapChoices.raster, [name]: raster } });
      if (fitted.includes(name)) return `${fileName} is taken as "${name}" for the map.`;
      if (!form.table) return `${fileName} is not used, because this fit has no covariate that it could hold.`;
      const sampled = columns.includes(name) ? {} : { raster: { ...rasters, [name]: raster } };
      form.choose({ covariates: [...new Set([...covariates, name])], ...sampled });
      return `${fileName} is taken as the covariate "${name}".${holdsFit(results) ? " Fit again to use it." : ""}`;
    },
  });
  const named = [...known, ...columns].find((name) => sameName(name, stem) && name !== value);
  const fresh = holding(named ?? (value && sameName(value, stem) ? fileName : stem), "A new covariate");
  if (named !== undefined || known.length === 0) return fresh;
  return {
    title: `What does ${fileName} hold?`,
    text: "Its name is not that of a covariate. The map needs to know which one it gives.",
    answers: [...known.map((name) => holding(name, name)), ...(form.table ? [fresh] : [])],
  };
}

function place(arrival: Dropped, kind: FileKind, desk: Desk, problem = ""): Answer | Question {
  const { file } = arrival;
  const fitted = holdsFit(desk.results);
  const replace: Answer = {
    label: fitted ? "Open it and discard the fit" : "Open it",
    act: () => void desk.open(file),
  };
  const asGrid: Answer = {
    label: "Use it as the map's grid",
    act() {
      desk.results.chooseMap({ at: file });
      return `${file.name} is taken as the grid of the map.`;
    },
  };
  if (kind === "boundary") return placeBoundary(arrival, desk);
  if (kind === "raster") return placeRaster(arrival, desk);
  if (kind === "grid") {
    const text = "Its rows form a regular grid, so it may hold the covariates for the map, or it may be new data.";
    return fitted ? asGrid : { title: `What is ${file.name} for?`, text, answers: [asGrid, replace] };
  }
  if (!fitted) return replace;
  return {
    title: `Replace the present fit with ${file.name}?`,
    text: `${problem} The page stores nothing. To come back to the fit later, cancel and download fit.json first.`,
    answers: kind === "table" ? [replace, asGrid] : [replace],
  };
}

/** Takes the inbox's files one at a time, once the analysis has come far enough to know what they are for. */
export function useArrivals(engine: Engine, inbox: Inbox, form: Form, results: Results): Arrivals {
  const [found, setFound] = useState<{ arrival: Arrival; kind: FileKind; problem?: string }>();
  const [news, setNews] = useState<string>();
  const { next } = inbox;
  const { fit } = results.result ?? {};
  const ready = Boolean(fit ?? form.inspection ?? form.refusal ?? form.reading.error);

  useEffect(() => {
    if (!next || !ready) return;
    if (next.kind) return setFound({ arrival: next, kind: next.kind });
    const frame = fit?.data.frame ?? form.inspection?.frame;
    engine
      .call("identify", { file: next.file, frame, value: fit?.summary.data.value ?? form.analysis.choices.value })
      .then(
        (identity) => setFound({ arrival: next, ...identity }),
        ({ message }: Error) => setFound({ arrival: next, kind: "other", problem: message }),
      );
  }, [next, ready]);

  const usable = Boolean(fit ?? form.table);
  const current = found?.arrival === next ? found : undefined;
  const outcome =
    current && place(current.arrival, usable ? current.kind : "other", { form, results, ...inbox }, current.problem);
  function settle(answer?: Answer): void {
    inbox.advance();
    setNews(answer?.act());
  }
  useEffect(() => {
    if (outcome && "act" in outcome) settle(outcome);
  }, [current]);
  return { question: outcome && "answers" in outcome ? outcome : undefined, news, settle };
}
