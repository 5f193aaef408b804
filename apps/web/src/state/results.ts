import type { WorkOptions } from "@anisofield/core";
import { useRef, useState } from "preact/hooks";
import { rastersOf, type Analysis, type MapChoices } from "../choices";
import type { Finished } from "../worker/finished";
import type { Mapped } from "../worker/maps";
import type { Engine } from "./engine";
import { useTask, type Task } from "./task";

export interface Result extends Finished {
  /** What was fitted, or the fit file that was opened. */
  readonly origin: Analysis | File;
  /** The Gaussian approximation, which the full fit replaces. */
  readonly quick: boolean;
}

export interface Results {
  readonly result?: Result;
  /** The last finished fit before this one. */
  readonly earlier?: Result;
  readonly map?: Mapped;
  readonly mapChoices: MapChoices;
  readonly fitting: Task;
  readonly mapping: Task;
  fit(analysis: Analysis): void;
  /** Stops a running fit. A finished one becomes the earlier one. */
  show(result: Result): void;
  chooseMap(change: MapChoices): void;
}

/** A fit takes the rasters that it was made with, and those of the map that hold one of its covariates. */
function choicesFor({ fit, origin }: Result, choices: MapChoices): MapChoices {
  const rasters = { ...(origin instanceof File ? {} : origin.choices.raster), ...choices.raster };
  const names = fit.data.covariates.map(({ name }) => name);
  return { ...choices, raster: rastersOf(rasters, names) };
}

/** A fit in three steps: the quick answer with its map, the full posterior, and the full map. */
export function useResults(engine: Engine, initial: MapChoices): Results {
  const [result, setResult] = useState<Result>();
  const [earlier, setEarlier] = useState<Result>();
  const [map, setMap] = useState<Mapped>();
  const [mapChoices, setMapChoices] = useState(initial);
  // A fit that ends reads the choices as they are by then.
  const chosen = useRef(mapChoices);
  /** The last map that could be drawn, to return to if a new file or setting is refused. */
  const drawn = useRef<{ map: Mapped; choices: MapChoices }>();
  const [fitting, mapping] = [useTask(), useTask()];
  const setChoices = (choices: MapChoices): void => setMapChoices((chosen.current = choices));

  async function requestMap(call: "quickMap" | "fullMap", of: Result, work: WorkOptions): Promise<void> {
    const choices = chosen.current;
    const map = await engine.call(call, { fit: of.fit, choices: choicesFor(of, choices) }, work);
    // The quick answer's map may arrive after a change, which has asked for its own.
    if (choices !== chosen.current) return;
    drawn.current = { map, choices };
    setMap(map);
  }

  function drawMap(of: Result, sketch: boolean): void {
    const before = drawn.current;
    mapping.start("Drawing the map", async (work) => {
      try {
        if (sketch) await requestMap("quickMap", of, work);
        if (!of.quick) await requestMap("fullMap", of, work);
      } catch (error) {
        if (before && !work.signal?.aborted) {
          drawn.current = before;
          setChoices(before.choices);
          setMap(before.map);
        }
        throw error;
      }
    });
  }

  /** The quick answer is a courtesy: where it fails, the full fit still gives its own result or refusal. */
  async function sketch(origin: Analysis, work: WorkOptions): Promise<void> {
    try {
      const finished = await engine.call("quickFit", origin, work);
      if (!finished) return;
      const quick = { ...finished, origin, quick: true };
      setResult(quick);
      await requestMap("quickMap", quick, work);
    } catch {
      work.signal?.throwIfAborted();
    }
  }

  function replaceWith(next?: Result): void {
    fitting.reset();
    mapping.reset();
    if (result && !result.quick) setEarlier(result);
    else if (next === earlier) setEarlier(undefined);
    drawn.current = undefined;
    setResult(next);
    setMap(undefined);
  }

  return {
    ...{ result, earlier, map, fitting, mapping },
    mapChoices: result ? choicesFor(result, mapChoices) : mapChoices,
    fit(origin) {
      replaceWith(undefined);
      fitting.start("Starting", async (work) => {
        await sketch(origin, work);
        engine.addHelpers();
        const full = { ...(await engine.call("fullFit", origin, work)), origin, quick: false };
        setResult(full);
        drawMap(full, drawn.current?.choices !== chosen.current);
      });
    },
    show(next) {
      replaceWith(next);
      engine.addHelpers();
      drawMap(next, true);
    },
    chooseMap(change) {
      setChoices({ ...chosen.current, ...change });
      const elsewhere = Object.keys(change).some((name) => name !== "threshold");
      if (elsewhere) setMap(undefined);
      if (result) drawMap(result, elsewhere || !map);
    },
  };
}
