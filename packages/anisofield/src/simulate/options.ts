import { InputError } from "@anisofield/core";
import type { SimulateOptions } from "./types";

type Name = keyof SimulateOptions;

export const MOST_VERTICES = 1_000_000;
const MOST = { points: 1_000_000, realizations: 100_000, maxVertices: MOST_VERTICES };
const MESH: Name[] = ["mesh", "maxEdge", "outerEdge", "extension", "minAngle", "maxVertices"];
const PRIOR: Name[] = ["rangeBelow", "ratioAbove", "sigmaAbove", "noiseAbove", "tail", "priorWidth", "priorOptions"];

export function refuse(problem: string, remedy: string, code = "invalid-option"): never {
  throw new InputError({ code, problem, remedy });
}

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const flag = (name: Name): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Refuses what is wrong whatever the region, and returns the method. */
export function checkOptions(options: SimulateOptions): "fem" | "fft" {
  const given = (...names: Name[]): Name | undefined => names.find((name) => options[name] !== undefined);
  const demand = (names: Name[], sound: (value: number) => boolean, wanted: string): void => {
    for (const name of names) {
      const value = options[name];
      if (value === undefined || (Number.isFinite(value) && sound(value as number))) continue;
      refuse(`${flag(name)} cannot be ${String(value)}.`, `Give ${wanted}.`);
    }
  };
  const exclude = (first: Name[], second: Name[]): void => {
    const [a, b] = [given(...first), given(...second)];
    if (a && b) refuse(`${flag(a)} and ${flag(b)} exclude each other.`, "Leave one out.");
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
  const statement = given(...PRIOR);
  if (statement && !given("prior")) refuse(`${flag(statement)} is for a prior, and there is none.`, "Add --prior pc.");

  const { domain, covarianceWith: point } = options;
  if (
    domain &&
    !(domain.length === 4 && domain.every(Number.isFinite) && domain[0] < domain[2] && domain[1] < domain[3])
  ) {
    refuse(`--domain ${domain.join(",")} is no rectangle.`, "Give WEST,SOUTH,EAST,NORTH, such as 0,0,100,50.");
  }
  if (point && !(point.length === 2 && point.every(Number.isFinite))) {
    refuse(`--covariance-with ${point.join(",")} is no point.`, "Give X,Y.");
  }

  const needsMesh = given("varying", ...MESH);
  const { method = needsMesh || given("at") ? "fem" : "fft" } = options;
  if (method !== "fem" && method !== "fft")
    refuse(`There is no method "${String(method)}".`, "Give --method fem or fft.");
  if (method === "fft" && needsMesh) {
    refuse(`${flag(needsMesh)} needs finite elements, and the method is fft.`, "Leave it out, or give --method fem.");
  }
  return method;
}
