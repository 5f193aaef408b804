import { option, say } from "@anisofield/core";
import {
  acceptDeclared,
  isPositive,
  requireCount,
  requireOption,
  simulateOptions,
  type Accepted,
  type OptionDeclaration,
} from "@anisofield/core/options";
import { refuse } from "./refuse";
import type { SimulateOptions } from "./types";

type Name = keyof SimulateOptions;

/** Of these it matters only whether they are given, so they can be checked before any file is read. */
type Unread = "at" | "boundary" | "mesh" | "varying";

export const MOST_VERTICES = 1_000_000;
const MESH: Name[] = ["mesh", "maxEdge", "outerEdge", "extension", "minAngle", "maxVertices"];
const PRIOR: Name[] = ["rangeBelow", "ratioAbove", "sigmaAbove", "noiseAbove", "tail", "priorWidth", "priorOptions"];

/** Here everything is already read and in the plane, so a frame stands in for the options that name coordinates. */
const REPLACED = ["crs", "x", "y", "boundary"];
const OWN: OptionDeclaration[] = [
  {
    name: "frame",
    type: "json",
    help: "ties coordinates to the plane",
    limit: { accepts: (frame: object) => "projection" in frame, wanted: "a frame of @anisofield/io" },
  },
  {
    name: "boundary",
    type: "boundary",
    help: "the region",
    limit: { accepts: Array.isArray, wanted: "a list of polygons" },
  },
];

export function acceptOptions(given: SimulateOptions): Accepted<SimulateOptions> {
  const list = simulateOptions();
  const kept = list.options.filter(({ name }) => !REPLACED.includes(name));
  return acceptDeclared({ ...list, options: [...kept, ...OWN] }, given);
}

/** Refuses the values and combinations that are wrong whatever the region, and returns the method. */
export function checkSimulateOptions(
  options: Omit<SimulateOptions, Unread> & { readonly [Name in Unread]?: unknown },
): "fem" | "fft" {
  const given = (...names: Name[]): Name | undefined => names.find((name) => options[name] !== undefined);
  const exclude = (first: Name[], second: Name[]): void => {
    const [a, b] = [given(...first), given(...second)];
    if (a && b) refuse(say`${option(a)} and ${option(b)} exclude each other.`, "Leave one out.");
  };
  for (const name of ["sigma", "sigmaAbove", "noiseAbove"] as const) {
    requireOption(name, options[name], (value) => value > 1e-100 && value < 1e100, "a number above 0");
  }
  for (const name of ["maxEdge", "outerEdge"] as const)
    requireOption(name, options[name], isPositive, "a length above 0");
  for (const name of ["noise", "extension"] as const) {
    requireOption(name, options[name], (value) => value === 0 || isPositive(value), "a number of 0 or more");
  }
  requireOption("tail", options.tail, (value) => value > 0 && value < 1, "a probability between 0 and 1");
  requireCount("points", options.points, 1, 1_000_000);
  requireCount("realizations", options.realizations, 1, 100_000);
  requireCount("maxVertices", options.maxVertices, 1, MOST_VERTICES);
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
