import { InputError, type Projection } from "@anisofield/core";

// An empty row would read as a point where the field is constant.
export function requireCovered({ rowStarts }: Projection): void {
  const stray = rowStarts.findIndex((start, i) => start === rowStarts[i + 1]);
  if (stray < 0) return;
  throw new InputError({
    code: "outside-mesh",
    problem: `Point ${stray + 1} lies outside the mesh.`,
    remedy: "Give a mesh that covers it, in the same units, or leave it out.",
  });
}
