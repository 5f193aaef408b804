import { deflateSync, strFromU8, strToU8 } from "fflate";

// The table of EPSG codes is the largest part of the page. With like values side by side, it compresses to half.

const VARYING = /\+(zone|lat_\w+|lon_?\w+|[xy]_0|k|k_0)=(\S+)/g;

export interface EpsgColumns {
  /** For each line, its code less the one before, and its place in `shapes`. */
  readonly steps: readonly number[];
  readonly kinds: readonly number[];
  /** Definitions, with # for each value that went into `values`. */
  readonly shapes: readonly string[];
  readonly values: Readonly<Record<string, string>>;
}

/** Runs in the build, on lines of "code definition". */
export function toColumns(table: string): EpsgColumns {
  const [steps, kinds]: number[][] = [[], []];
  const shapes = new Map<string, number>();
  const values: Record<string, string> = {};
  let previous = 0;
  for (const line of table.split("\n")) {
    const code = parseInt(line);
    const shape = line.slice(String(code).length).replace(VARYING, (_, key: string, value: string) => {
      values[key] = `${values[key] ?? ""}${value} `;
      return `+${key}=#`;
    });
    shapes.set(shape, shapes.get(shape) ?? shapes.size);
    kinds.push(shapes.get(shape) ?? 0);
    steps.push(code - previous);
    previous = code;
  }
  return { steps, kinds, shapes: [...shapes.keys()], values };
}

/** The table as `@anisofield/io` holds it: a deflate stream in base64. */
export function fromColumns({ steps, kinds, shapes, values }: EpsgColumns): string {
  const queues = new Map(Object.entries(values).map(([key, column]) => [key, column.split(" ").values()]));
  let code = 0;
  const lines = kinds.map((kind, k) => {
    code += steps[k];
    return code + shapes[kind].replace(VARYING, (_, key: string) => `+${key}=${queues.get(key)?.next().value}`);
  });
  return btoa(strFromU8(deflateSync(strToU8(lines.join("\n")), { level: 0 }), true));
}
