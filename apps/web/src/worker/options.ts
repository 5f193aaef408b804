import { InputError, option, say } from "@anisofield/core";
import { acceptDeclared, fitOptions, type OptionDeclaration } from "@anisofield/core/options";
import { toObservations, toObservationsWithRasters } from "@anisofield/io";
import { parseMesh } from "@anisofield/mesh";
import type { FitOptions, Observations } from "anisofield";
import type { Choices, Rasters, Source } from "../choices";
import { boundaryOf, jsonOf, openRasters, tableOf } from "./files";

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const [problem, remedy] = [say`${option(name)} is not JSON.`, 'Give an object, such as {"rate": 2}.'];
    throw new InputError({ code: "invalid-option", problem, remedy });
  }
}

async function read({ name, type }: OptionDeclaration, value: unknown): Promise<unknown> {
  if (type === "json") return parseJson(value as string, name);
  if (type === "rasters") return openRasters(value as Rasters);
  if (!(value instanceof File)) return value;
  return type === "mesh" ? parseMesh(await jsonOf(value, "invalid-mesh"), { source: value.name }) : boundaryOf(value);
}

/** The library's options for the form's choices, with their files read. Refuses as a fit does. */
export async function optionsOf(choices: Choices): Promise<FitOptions> {
  const [list, options] = [fitOptions(), { ...choices } as Record<string, unknown>];
  for (const declaration of list.options) {
    const { name } = declaration;
    if (options[name] !== undefined) options[name] = await read(declaration, options[name]);
  }
  return acceptDeclared(list, options).options;
}

export async function observe(source: Source, options: FitOptions): Promise<Observations> {
  const [table, { value, raster }] = [await tableOf(source), options];
  if (value === undefined) {
    const remedy = say`Choose one with ${option("value")}.`;
    throw new InputError({ code: "missing-column", problem: "No column is chosen to map.", remedy });
  }
  const named = { ...options, value };
  return raster ? toObservationsWithRasters(table, named, raster) : toObservations(table, named);
}
