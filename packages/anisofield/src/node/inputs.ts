import { stat } from "node:fs/promises";
import { join } from "node:path";
import { acceptDeclared, type Accepted, type OptionList } from "@anisofield/core/options";
import type { ReadTableOptions, Table } from "@anisofield/io";
import {
  readBytes,
  readJsonFile,
  readRasterSideFiles,
  readTableFile,
  readWholeFile,
  sourceName,
} from "@anisofield/io/node";
import { parseMesh } from "@anisofield/mesh";
import { parseFit, type Fit } from "@anisofield/pipeline";
import type { BoundaryInput, MeshInput } from "../input";
import type { PredictOptions, RasterInput } from "../predict/types";
import { nodePlugins, type NodeRuntime } from "./runtime";

type Geometry = "boundary" | "mesh" | "mesh2";

/** The library's options, where geometry may also be a path, with those for reading a table and for threads. */
export type WithFiles<Options> = Omit<Options, Geometry> & {
  readonly [Name in keyof Options & Geometry]?: Options[Name] | string;
} & Omit<ReadTableOptions, "source"> &
  NodeRuntime;

/** Judges the options before any file is opened or any plugin is loaded. */
export const acceptWithPaths = <Options extends object>(list: OptionList, options?: Options): Accepted<Options> =>
  acceptDeclared(list, options, { paths: true });

export async function openData<Other>(data: Other | string, options: ReadTableOptions): Promise<Other | Table> {
  const { delimiter, decimal, encoding, sheet, maxRows } = options;
  return typeof data === "string" ? readTableFile(data, { delimiter, decimal, encoding, sheet, maxRows }) : data;
}

async function openMesh(mesh: MeshInput | string | undefined): Promise<MeshInput | undefined> {
  return typeof mesh === "string"
    ? parseMesh(await readJsonFile(mesh, { what: "a mesh file" }), { source: sourceName(mesh) })
    : mesh;
}

export async function openOptions<Options extends object>(options: WithFiles<Options>): Promise<Options> {
  const { boundary, mesh, mesh2 } = options as { boundary?: BoundaryInput | string; mesh?: string; mesh2?: string };
  return {
    ...options,
    boundary:
      typeof boundary === "string"
        ? { content: await readWholeFile(boundary), source: sourceName(boundary) }
        : boundary,
    mesh: await openMesh(mesh),
    mesh2: await openMesh(mesh2),
    plugins: await nodePlugins(options),
  } as unknown as Options;
}

/** Reads a fit.json, or the one in a folder. */
export async function readFit(path: string): Promise<Fit> {
  const file = (await stat(path).catch(() => undefined))?.isDirectory() ? join(path, "fit.json") : path;
  return parseFit(await readJsonFile(file, { what: "a fit file" }), { source: sourceName(file) });
}

/** The options of a fit, where the rasters may also be paths. */
export type WithRasterFiles<Options> = WithFiles<Omit<Options, "raster">> & {
  readonly raster?: Readonly<Record<string, RasterInput | string>>;
};

/** The options of a map, where the boundary, the rasters and the points may also be paths. */
export type WithMapFiles<Options extends MapInputs, Points extends keyof Options> = WithFiles<
  Omit<Options, Points | "raster">
> & { readonly [Name in Points]?: Options[Name] | string } & {
  readonly raster?: Readonly<Record<string, RasterInput | string>>;
};

type MapInputs = Pick<PredictOptions, "raster" | "boundary">;

export async function openRasters(
  rasters: Readonly<Record<string, RasterInput | string>> | undefined,
): Promise<PredictOptions["raster"]> {
  const open = async ([name, raster]: [string, RasterInput | string]): Promise<[string, RasterInput]> => [
    name,
    typeof raster === "string"
      ? { content: await readBytes(raster), source: sourceName(raster), sideFiles: await readRasterSideFiles(raster) }
      : raster,
  ];
  return rasters && Object.fromEntries(await Promise.all(Object.entries(rasters).map(open)));
}
