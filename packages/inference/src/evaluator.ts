import { createPause, InputError, type Support, type Target, type WorkOptions } from "@anisofield/core";
import type { Rows, Vector } from "./algebra";

/** Long lists go out in parts of about this duration, so that progress shows. The parts change no result. */
const PART_MS = 500;
const FIRST_PART = 32;

export interface Site {
  readonly point: Vector;
  readonly value: number;
  readonly gradient?: Vector;
  readonly information?: Rows;
}

/** The only door to a target: it keeps to the support, turns what is not finite into −Infinity, and reports progress. */
export interface Evaluator {
  readonly target: Target;
  readonly support: Support;
  contains(point: Vector): boolean;
  values(points: Rows): Promise<number[]>;
  /** With gradients where the target has them. */
  sites(points: Rows): Promise<Site[]>;
  /** Announces the evaluations still to come. A new stage counts from zero. */
  expect(stage: string, remaining: number): void;
}

export function createEvaluator(target: Target, { signal, onProgress }: WorkOptions = {}): Evaluator {
  const support = target.support ?? {
    lower: target.start.map(() => -Infinity),
    upper: target.start.map(() => Infinity),
  };
  const lengths = [target.names, target.start, support.lower, support.upper].map(({ length }) => length);
  if (lengths.some((length) => length === 0 || length !== lengths[0])) {
    refuseTarget(
      `The target's names, start, lower and upper bounds have the lengths ${lengths.join(", ")}.`,
      "Give one parameter or more, and one entry of each list for each.",
    );
  }
  const pause = createPause(signal);
  let progress = { stage: "", done: 0, total: 0 };
  let partSize = FIRST_PART;

  function contains(point: Vector): boolean {
    for (let i = 0; i < point.length; i++)
      if (!(Number.isFinite(point[i]) && point[i] >= support.lower[i] && point[i] <= support.upper[i])) return false;
    return true;
  }

  async function inParts<Result>(points: Rows, evaluate: (part: Rows) => Promise<Result[]>) {
    const results = new Array<Result | undefined>(points.length).fill(undefined);
    for (let from = 0; from < points.length;) {
      await pause();
      const to = Math.min(points.length, from + partSize);
      const inside: number[] = [];
      for (let i = from; i < to; i++) if (contains(points[i])) inside.push(i);
      const began = performance.now();
      const part = inside.length > 0 ? await evaluate(inside.map((i) => points[i])) : [];
      // A missing answer would count as a density of zero.
      if (part.length !== inside.length) {
        refuseTarget(`The target gave ${part.length} answers for ${inside.length} points.`, "Return one for each.");
      }
      inside.forEach((i, k) => (results[i] = part[k]));
      if (to - from === partSize && performance.now() - began < PART_MS / 2) partSize *= 2;
      const done = progress.done + to - from;
      progress = { stage: progress.stage, done, total: Math.max(done, progress.total) };
      onProgress?.(progress);
      signal?.throwIfAborted();
      from = to;
    }
    return results;
  }

  async function values(points: Rows): Promise<number[]> {
    const results = await inParts(points, (part) => target.logDensity(part));
    return results.map((value) => (value !== undefined && Number.isFinite(value) ? value : -Infinity));
  }

  async function sites(points: Rows): Promise<Site[]> {
    const gradient = target.gradient?.bind(target);
    if (!gradient) return (await values(points)).map((value, i) => ({ point: points[i], value }));
    return (await inParts(points, gradient)).map((result, i) => {
      const point = points[i];
      if (!result || !Number.isFinite(result.value)) return { point, value: -Infinity };
      return {
        point,
        value: result.value,
        gradient: result.gradient.every(Number.isFinite) ? result.gradient : undefined,
        information: result.information?.flat().every(Number.isFinite) ? result.information : undefined,
      };
    });
  }

  function expect(stage: string, remaining: number): void {
    const done = stage === progress.stage ? progress.done : 0;
    progress = { stage, done, total: done + Math.ceil(remaining) };
  }

  return { target, support, contains, values, sites, expect };
}

function refuseTarget(problem: string, remedy: string): never {
  throw new InputError({ code: "invalid-target", problem, remedy });
}
