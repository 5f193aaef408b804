import { InputError, option, say, type Mesh, type Phrase } from "@anisofield/core";
import { turnAt } from "./geometry";
import { validateMesh } from "./validate";

const FORM = say`Give ${option("mesh")} a file of the form {"vertices": [[x, y], ...], "triangles": [[i, j, k], ...]}, counted from 0.`;
const REPAIR = say`Repair the mesh (vertices and triangles are counted from 0), or leave out ${option("mesh")} to have one built.`;

export interface MeshJson {
  vertices: number[][];
  triangles: number[][];
}

export interface ParseMeshOptions {
  /** What to call the mesh in a refusal, such as its file's name. */
  readonly source?: string;
}

/** Reads the parsed content of a mesh file. Triangles may run either way, and come back counter-clockwise. */
export function parseMesh(json: unknown, { source = "The mesh" }: ParseMeshOptions = {}): Mesh {
  const refuse = (fault: string, remedy: string | Phrase): InputError =>
    new InputError({ code: "invalid-mesh", problem: `${source}: ${fault}.`, remedy });
  const list = (key: keyof MeshJson): unknown[] => {
    const value = typeof json === "object" && json !== null ? (json as Record<string, unknown>)[key] : undefined;
    if (!Array.isArray(value)) throw refuse(`there is no list "${key}"`, FORM);
    return value;
  };
  const [vertexRows, triangleRows] = [list("vertices"), list("triangles")];
  const count = vertexRows.length;

  const vertices = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const row = vertexRows[i];
    if (!isRow(row, 2, Number.isFinite)) throw refuse(`vertex ${i} is not a pair of finite numbers`, FORM);
    vertices[2 * i] = row[0];
    vertices[2 * i + 1] = row[1];
  }
  const triangles = new Int32Array(3 * triangleRows.length);
  for (let t = 0; t < triangleRows.length; t++) {
    const row = triangleRows[t];
    if (!isRow(row, 3, Number.isInteger)) throw refuse(`triangle ${t} is not three whole numbers`, FORM);
    const stray = row.find((index) => index < 0 || index >= count);
    if (stray !== undefined)
      throw refuse(
        `triangle ${t} names vertex ${stray}, which is out of range for ${count} vertices counted from 0`,
        stray === count ? "If the file counts from 1, as R does, subtract 1 from every index." : REPAIR,
      );
    const [a, b, c] = row;
    const clockwise = turnAt(vertices, a, b, c) < 0;
    triangles[3 * t] = a;
    triangles[3 * t + 1] = clockwise ? c : b;
    triangles[3 * t + 2] = clockwise ? b : c;
  }

  const mesh = { vertices, triangles };
  const faults = validateMesh(mesh);
  if (faults.length > 0) throw refuse(faults.slice(0, 3).join("; "), REPAIR);
  return mesh;
}

function isRow(row: unknown, length: number, accepts: (value: unknown) => boolean): row is number[] {
  return Array.isArray(row) && row.length === length && row.every(accepts);
}

export function meshToJson({ vertices, triangles }: Mesh): MeshJson {
  return {
    vertices: Array.from({ length: vertices.length / 2 }, (_, i) => [vertices[2 * i], vertices[2 * i + 1]]),
    triangles: Array.from({ length: triangles.length / 3 }, (_, t) => [0, 1, 2].map((k) => triangles[3 * t + k])),
  };
}
