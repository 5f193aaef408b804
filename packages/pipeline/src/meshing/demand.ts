import type { Geometry, Vector2 } from "@anisofield/anisotropy";
import { mean } from "../numbers";
import type { NamedTheta, ReportedQuantity, Shape } from "../spec/quantities";
import type { Pilot } from "./pilot";

/** Thinner triangles would serve only the one direction, should the fit end at another. */
const MOST_STRETCH = Math.log(12);
/** A field that describes no range is meshed as for this share of the data's diameter. */
const ASSUMED_RANGE = 0.25;

export const geometryAt = (shape: Shape | undefined, theta: NamedTheta, diameter: number): Geometry =>
  shape?.at(theta) ?? { range: ASSUMED_RANGE * diameter, v: [0, 0] };

export type Guide = Pick<Pilot, "theta" | "sd">;

/** What a field asks of its mesh. Lengths are measured in the plane where `v` is isotropic. */
export interface Demand {
  readonly v: Vector2;
  /** The range that the edges must resolve. */
  readonly resolved: number;
  /** The range that the extension must allow for. */
  readonly reach: number;
}

export function demandOf({ theta, sd }: Guide, shape: Shape | undefined, diameter: number): Demand {
  const { range, v } = geometryAt(shape, theta, diameter);
  const spread = (quantity?: ReportedQuantity): number =>
    Math.hypot(...(quantity?.parameters ?? []).map((name) => sd[name] ?? 0));
  const uncertainty = Math.exp(Math.min(spread(shape?.range), 1));
  return {
    v: trustedStretch(v, spread(shape?.direction?.ratio)),
    // Beyond the data's own size a range no longer matters to the mesh: the field is as smooth as it gets.
    resolved: Math.min(range, diameter),
    reach: range * uncertainty ** 2,
  };
}

/** Triangles are shaped midway between the fields, and sized for the direction in which each is shortest. */
export function commonDemand(demands: readonly Demand[]): Demand {
  const [v1, v2] = [0, 1].map((k) => mean(demands.map(({ v }) => v[k])));
  const mismatch = ({ v }: Demand): number => Math.exp(Math.hypot(v[0] - v1, v[1] - v2) / 2);
  return {
    v: [v1, v2],
    resolved: Math.min(...demands.map((demand) => demand.resolved / mismatch(demand))),
    reach: Math.max(...demands.map((demand) => demand.reach * mismatch(demand))),
  };
}

/** The pilot's v, shrunk by its uncertainty, so that a mesh is stretched only where the data shows a direction. */
function trustedStretch([v1, v2]: Vector2, sd: number): Vector2 {
  const size = Math.hypot(v1, v2);
  const factor = size > sd ? Math.min(1 - (sd / size) ** 2, MOST_STRETCH / size) : 0;
  return [factor * v1, factor * v2];
}
