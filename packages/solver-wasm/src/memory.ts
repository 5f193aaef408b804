import { InputError, option, say } from "@anisofield/core";
import { KERNELS_BASE64 } from "./generated/kernels";

const PAGE_BYTES = 2 ** 16;
const ARENA_BYTES = 2 ** 24;

/** What assembly/index.ts exports. `factor` is the address of a Factor record. */
export interface Kernels {
  factorize(factor: number): number;
  solveSingle(factor: number, forward: number): void;
  solveBlock(factor: number, forward: number): void;
  invert(factor: number): void;
  squareLags(points: number, pairs: number, count: number, out: number, ...metric: readonly number[]): void;
  lookUpSquares(
    squares: number,
    count: number,
    table: number,
    firstPiece: number,
    pieces: number,
    variance: number,
    missed: number,
  ): number;
  regress(
    size: number,
    count: number,
    entries: number,
    tables: number,
    tableBytes: number,
    derivatives: number,
    work: number,
    out: number,
  ): void;
}

/** Zeroed bytes from `base` on, in a memory that never grows. It is freed when nothing refers to it. */
export interface Region {
  readonly kernels: Kernels;
  readonly buffer: ArrayBuffer;
  readonly base: number;
}

/**
 * Each WebAssembly memory reserves gigabytes of address space, and a browser allows about a hundred. So a large factor
 * gets a memory of its own, and small ones are cut from an arena, whose bytes are never handed out twice.
 */
export function createAllocator(): (bytes: number) => Region {
  let module: WebAssembly.Module | undefined;
  let arena: Region | undefined;

  const instantiate = (bytes: number): Region => {
    module ??= new WebAssembly.Module(Uint8Array.from(atob(KERNELS_BASE64), (character) => character.charCodeAt(0)));
    const memory = createMemory(bytes);
    const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
    return { kernels, buffer: memory.buffer, base: 0 };
  };

  return (bytes) => {
    if (bytes > ARENA_BYTES / 4) return instantiate(bytes);
    const region = arena && arena.base + bytes <= ARENA_BYTES ? arena : instantiate(ARENA_BYTES);
    arena = { ...region, base: region.base + bytes };
    return region;
  };
}

function createMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (cause) {
    throw new InputError(
      {
        code: "too-large",
        problem: `This system would not give the solver ${Math.ceil(bytes / 2 ** 20)} MB of WebAssembly memory.`,
        remedy: say`Use a coarser mesh (${option("maxEdge")}), fewer ${option("threads")}, or ${option("solver", "js")}.`,
      },
      { cause },
    );
  }
}
