import { group, typeOnly, type OptionList } from "../declaration";
import { compareOptions, predictOptions } from "./analysis";
import { DIALECT, MESHING, ofFit, PLUGINS } from "./fit";

// prettier-ignore
export const meshOptions = (): OptionList => ({
  call: "mesh",
  shares: [compareOptions, predictOptions],
  options: [
    ...group("Mesh (by default, edges of 1/40 and an extension of 1/5 of the diameter)", [
      ...ofFit(...MESHING),
      {
        name: "hull", type: "choice", placeholder: "shape", help: "the outline of the points",
        default: "convex", choices: { convex: "Convex", concave: "Concave" },
      },
      { name: "includePoints", type: "switch", help: "make the points vertices" },
      { name: "cutoff", type: "number", help: "make them vertices, merged when closer than this" },
    ]).map(typeOnly),
    ...ofFit("x", "y", "crs", ...DIALECT),
    ...group("Output", ofFit(
      { name: "out", placeholder: "file", help: "where to write the mesh", default: "stdout" },
      { name: "json", help: "with --out, print its size as JSON" },
    )),
    ...ofFit(...PLUGINS, "plugins"),
  ],
});
