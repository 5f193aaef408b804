import { InputError, option, say, type ModelSpec, type Registry } from "@anisofield/core";
import { createField } from "../spec/model";
import { twinSpec } from "../spec/spec";

/** The model that neighbours fit: each field, or its twin if it needs a mesh. */
export function kernelSpec(registry: Registry, spec: ModelSpec, solver?: string): ModelSpec {
  if (spec.fields[0].within) {
    const problem = say`${option("neighbours")} cannot go with ${option("time")}.`;
    throw new InputError({
      code: "invalid-option",
      problem,
      remedy: "Leave it out: a fit in time chooses its own form.",
    });
  }
  const twin = twinSpec(registry, spec);
  if (twin?.fields.every((part) => createField(registry, part, solver).kernel)) return twin;
  throw new InputError({
    code: "invalid-option",
    problem: say`${option("neighbours")} needs a covariance in closed form, and the field "${spec.fields[0].name}" has none.`,
    remedy: say`Leave out ${option("neighbours")}, or choose another ${option("field")}.`,
  });
}
