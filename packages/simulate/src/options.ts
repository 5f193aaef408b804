import { option, say } from "@anisofield/core";
import { refuse } from "./refuse";
import type { SimulateOptions } from "./types";

type Name = keyof SimulateOptions;

/** Of these it matters only whether they are given, so they can be checked before any file is read. */
type Unread = "at" | "boundary" | "mesh" | "varying";

export const MOST_VERTICES = 1_000_000;
const MOST = { points: 1_000_000, realizations: 100_000, maxVertices: MOST_VERTICES };
const MESH: Name[] = ["mesh", "maxEdge", "outerEdge", "extension", "minAngle", "maxVertices"];
const PRIOR: Name[] = ["rangeBelow", "ratioAbove", "sigmaAbove", "noiseAbove", "tail", "priorWidth", "priorOptions"];

/** Refuses what is wrong whatever the region, and returns the method. */
export function checkSimulateOptions(
  options: Omit<SimulateOptions, Unread> & { readonly [Name in Unread]?: unknown },
): "fem" | "fft" {
  const given = (...names: Name[]): Name | undefined => names.find((name) => options[name] !== undefined);
  const demand = (names: Name[], sound: (value: number) => boolean, wanted: string): void => {
    for (const name of names) {
      const value = options[name];
      if (value === undefined || (Number.isFinite(value) && sound(value as number))) continue;
      refuse(say`${option(name)} cannot be ${String(value)}.`, `Give ${wanted}.`);
    }
  };
  const exclude = (first: Name[], second: Name[]): void => {
    const [a, b] = [given(...first), given(...second)];
    if (a && b) refuse(say`${option(a)} and ${option(b)} exclude each other.`, "Leave one out.");
  };
  demand(["sigma", "sigmaAbove", "noiseAbove"], (value) => value > 1e-100 && value < 1e100, "a number above 0");
  demand(["maxEdge", "outerEdge"], (value) => value > 0, "a length above 0");
  demand(["noise", "extension"], (value) => value >= 0, "a number of 0 or more");
  demand(["tail"], (value) => value > 0 && value < 1, "a probability between 0 and 1");
  demand(["seed"], Number.isSafeInteger, "a whole number");
  for (const [name, most] of Object.entries(MOST)) {
    const sound = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= most;
    demand([name as Name], sound, `a whole number from 1 to ${most.toLocaleString("en")}`);
  }
  exclude(["at"], ["points"]);
  exclude(["domain"], ["boundary"]);
  exclude(["mesh"], MESH.slice(1));
  exclude(["prior"], ["varying"]);
  const priorOption = given(...PRIOR);
  if (priorOption && !given("prior"))
    refuse(say`${option(priorOption)} is for a prior, and there is none.`, say`Add ${option("prior", "pc")}.`);

  const { domain, covarianceWith: point } = options;
  if (
    domain &&
    !(domain.length === 4 && domain.every(Number.isFinite) && domain[0] < domain[2] && domain[1] < domain[3])
  ) {
    refuse(
      say`${option("domain")} ${domain.join(",")} is no rectangle.`,
      "Give WEST,SOUTH,EAST,NORTH, such as 0,0,100,50.",
    );
  }
  if (point && !(point.length === 2 && point.every(Number.isFinite))) {
    refuse(say`${option("covarianceWith")} ${point.join(",")} is no point.`, "Give X,Y.");
  }

  const needsMesh = given("varying", ...MESH);
  const { method = needsMesh || given("at") ? "fem" : "fft" } = options;
  if (method !== "fem" && method !== "fft")
    refuse(`There is no method "${String(method)}".`, say`Give ${option("method", "fem")} or fft.`);
  if (method === "fft" && needsMesh) {
    refuse(
      say`${option(needsMesh)} needs finite elements, and the method is fft.`,
      say`Leave it out, or give ${option("method", "fem")}.`,
    );
  }
  return method;
}
