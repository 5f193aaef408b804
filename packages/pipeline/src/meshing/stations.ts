import { option, say } from "@anisofield/core";
import { note } from "../checks/check";
import { prepareFit, type FitContext } from "../context";
import { distinctPlaces } from "../data/neighbours";
import { runPilot, type Pilot } from "./pilot";

/** In log density at the pilots' modes. One more parameter gains this by chance less than once in a thousand fits. */
const CLEAR_GAIN = 5;
/** Their effects are one dense block of the factor. */
const MOST_STATIONS = 2000;
/** Whoever gives one of these has said what the model is, and may want to reproduce another program's. */
const SPELLING_IT_OUT = ["field", "mesh", "fixed"] as const;

/**
 * A station's instrument and surroundings shift all of its readings alike. Without a term for that, the shared field
 * bends to fit each station, and predicts badly between them. So two pilots are compared, and the better is kept.
 */
export async function chooseStationEffect(plain: FitContext): Promise<{ context: FitContext; pilot?: Pilot }> {
  const { options, problem, registry } = plain;
  const { points, columns } = problem.data;
  const open = (options.stationEffect ?? "auto") === "auto" && SPELLING_IT_OUT.every((name) => !options[name]);
  if (!columns?.time || !open || options.sharedField === false) return { context: plain };
  const stations = distinctPlaces(points).length / 2;
  const available = registry.list("field").some(({ name }) => name === "stations");
  if (!available || stations > Math.min(points.length / 4, MOST_STATIONS)) return { context: plain };

  const richer = prepareFit(problem.observations, { ...options, stationEffect: "yes" }, problem.transform.name);
  const [without, pilot] = [await runPilot(plain), await runPilot(richer)];
  const gain = pilot.value - without.value;
  if (!(gain > CLEAR_GAIN)) return { context: plain, pilot: without };
  const check = note(
    "station-effect",
    `The stations keep levels of their own, so the model has an effect for each. In a pilot fit that raised the log density by ${gain.toFixed(1)}.`,
    say`To leave it out, give ${option("stationEffect", "no")}.`,
  );
  return { context: { ...richer, checks: [...plain.checks, check] }, pilot };
}
