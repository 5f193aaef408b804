import { option, say, type Check } from "@anisofield/core";
import { note } from "../checks/check";
import { MOST_SHIFT } from "../checks/mesh";
import type { FitContext } from "../context";
import { publicName } from "../spec/parts";
import { twinSpec } from "../spec/spec";
import { worstShift } from "./error";
import type { Settled } from "./settle";

/** A whole fit with a dense factor of this size takes about a minute. */
const MOST_ROWS = 600;
/** Whoever gives one of these wants a mesh. */
const ASKING_FOR_A_MESH = ["field", "maxVertices", "extension", "minAngle"] as const;

/**
 * Gaussian noise takes up what a mesh cannot resolve. Large counts have no such term, so a mesh that is too coarse ruins
 * their fit. Where the twin is affordable, it then takes the mesh's place. The session is closed.
 */
export async function twinInstead(
  context: FitContext,
  { meshes, displacement, objective }: Settled,
): Promise<{ field: string; check: Check } | undefined> {
  const { registry, options, spec, parts, problem, laplace } = context;
  const free =
    meshes.every(({ automatic }) => automatic) && ASKING_FOR_A_MESH.every((name) => options[name] === undefined);
  // A field that is wrapped has had its form chosen by cost.
  if (spec.fields[0].within) return undefined;
  if (!laplace || !free || !displacement || problem.data.values.length > MOST_ROWS) return undefined;
  const { shift, parameter } = worstShift(displacement);
  const field = twinSpec(registry, spec)?.fields[0].name;
  if (shift <= MOST_SHIFT || field === undefined) return undefined;
  await objective.session.close();
  const message = `The automatic mesh moved ${publicName(parts, parameter)} by ${shift.toFixed(2)} posterior SD, so the fit uses the ${field} field, which needs none.`;
  return {
    field,
    check: note("field", message, say`To use the mesh all the same, give ${option("field", spec.fields[0].name)}.`),
  };
}
