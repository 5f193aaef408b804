import { API_VERSION, InputError, option, say, type FieldPlugin } from "@anisofield/core";
import { stationaryField } from "./stationary/field";
import { VARIABLE, varyingField } from "./varying/field";

export const spdeField: FieldPlugin = {
  kind: "field",
  name: "spde",
  apiVersion: API_VERSION,
  description: "The Matérn field by finite elements on a mesh, for data of any size",
  needsMesh: true,
  twin: { name: "exact", of: "spde" },
  create({ mesh, solver, options, variation }) {
    // The twin would take another, and then judge the mesh by a different model.
    if ((Object(options).smoothness ?? 1) !== 1) {
      throw new InputError({
        code: "invalid-option",
        problem: say`A field on a mesh has smoothness 1, and ${option("smoothness")} cannot change that.`,
        remedy: say`For a rougher surface on a mesh, give ${option("scales", 2)}. Or leave out ${option("field")} and the mesh's options, and add ${option("neighbours")} if the points are many.`,
      });
    }
    if (!mesh) throw new TypeError('The field "spde" needs a mesh.');
    return variation?.of.some((name) => name in VARIABLE)
      ? varyingField(mesh, solver, variation)
      : stationaryField(mesh, solver);
  },
};
