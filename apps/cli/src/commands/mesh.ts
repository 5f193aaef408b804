import { meshOptions } from "@anisofield/core/options";
import type { MeshOptions } from "anisofield/node";
import type { Command } from "commander";
import { checkDestination } from "../destination";
import { addFlags, type CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tell, tellWritten } from "../output";

export function addMesh(program: Command): void {
  const command = program
    .command("mesh")
    .description("build a mesh around points, a boundary or both")
    .argument("[data]", "a CSV, .xlsx, GeoJSON, GeoPackage, shapefile or GSLIB file");
  addFlags(command, meshOptions()).action(run);
}

async function run(data: string | undefined, flags: MeshOptions & CommonFlags & { boundary?: string }): Promise<void> {
  await checkDestination(flags.out, "file", [data, flags.boundary]);
  const { mesh, meshToJson } = await loadLibrary();
  const json = meshToJson(await mesh(data, flags));
  const size = { vertices: json.vertices.length, triangles: json.triangles.length };
  const sentence = `A mesh of ${size.vertices} vertices and ${size.triangles} triangles.`;
  if (flags.out === undefined) {
    print(JSON.stringify(json));
    return tell(sentence);
  }
  const { writeAtomic } = await import("@anisofield/io/node");
  await writeAtomic(flags.out, `${JSON.stringify(json)}\n`);
  if (flags.json) printJson(size);
  else print(sentence);
  tellWritten([flags.out]);
}
