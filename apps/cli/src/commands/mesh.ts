import type { MeshOptions } from "anisofield/node";
import { Option, type Command } from "commander";
import { checkDestination } from "../destination";
import { crsFlag, meshFlags, pluginFlags, tableFlags, type CommonFlags } from "../flags";
import { loadLibrary } from "../library";
import { print, printJson, tell, tellWritten } from "../output";
import { number } from "../parsers";

export function addMesh(program: Command): void {
  const command = program
    .command("mesh")
    .description("build a mesh around points, a boundary or both")
    .argument("[data]", "a CSV, .xlsx or GeoJSON file")
    .optionsGroup("Mesh (by default, edges of 1/40 and an extension of 1/5 of the diameter):");
  meshFlags(command)
    .addOption(
      new Option("--hull <shape>", "the outline of the points (default: convex)").choices(["convex", "concave"]),
    )
    .option("--include-points", "make the points vertices")
    .option("--cutoff <n>", "make them vertices, merged when closer than this", number);
  crsFlag(tableFlags(command))
    .optionsGroup("Output:")
    .option("--out <file>", "where to write the mesh (default: stdout)")
    .option("--json", "with --out, print its size as JSON");
  pluginFlags(command).action(run);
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
