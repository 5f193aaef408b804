import type { WorkOptions } from "@anisofield/core";
import { useRef, useState } from "preact/hooks";
import type { Analysis, MapChoices } from "../choices";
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
  readonly map?: Mapped;
  readonly mapChoices: MapChoices;
  readonly fitting: Task;
  readonly mapping: Task;
  fit(analysis: Analysis): void;
  show(result: Result): void;
  chooseMap(change: MapChoices): void;
}

/** A fit in three steps: the quick answer with its map, the full posterior, and the full map. */
export function useResults(engine: Engine): Results {
  const [result, setResult] = useState<Result>();
  const [map, setMap] = useState<Mapped>();
  const [mapChoices, setMapChoices] = useState<MapChoices>({});
  // A fit that ends reads the choices as they are by then.
  const chosen = useRef(mapChoices);
  const [fitting, mapping] = [useTask(), useTask()];

  function drawMap({ fit, quick }: Result, sketch: boolean): void {
    mapping.start("Drawing the map", async (work) => {
      const request = { fit, choices: chosen.current };
      if (sketch) setMap(await engine.call("quickMap", request, work));
      if (!quick) setMap(await engine.call("fullMap", request, work));
    });
  }

  /** The quick answer is a courtesy: where it fails, the full fit still gives its own result or refusal. */
  async function sketch(origin: Analysis, work: WorkOptions): Promise<boolean> {
    try {
      const finished = await engine.call("quickFit", origin, work);
      setResult({ ...finished, origin, quick: true });
      setMap(await engine.call("quickMap", { fit: finished.fit, choices: chosen.current }, work));
      return true;
    } catch {
      work.signal?.throwIfAborted();
      return false;
    }
  }

  return {
    ...{ result, map, mapChoices, fitting, mapping },
    fit(origin) {
      mapping.reset();
      setResult(undefined);
      setMap(undefined);
      fitting.start("Starting", async (work) => {
        const sketched = await sketch(origin, work);
        engine.addHelpers();
        const full = { ...(await engine.call("fullFit", origin, work)), origin, quick: false };
        setResult(full);
        drawMap(full, !sketched);
      });
    },
    show(opened) {
      setResult(opened);
      drawMap(opened, true);
    },
    chooseMap(change) {
      setMapChoices((chosen.current = { ...chosen.current, ...change }));
      const elsewhere = Object.keys(change).some((name) => name !== "threshold");
      if (elsewhere) setMap(undefined);
      if (result) drawMap(result, elsewhere || !map);
    },
  };
}
