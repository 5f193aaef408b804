import { type Check, type InputError, phrasesOf } from "@anisofield/core";
import { expect, test } from "vitest";
import { type ObservationOptions, readTable, toObservations } from "../src";

const read = async (text: string, options: Partial<ObservationOptions> = {}) =>
  toObservations(await readTable(new TextEncoder().encode(text)), { value: "z", ...options });

function named(said: Check | InputError): string[] {
  const { cause, remedy } = phrasesOf(said);
  return [cause, remedy].flatMap(({ text, mentions }) => mentions.map(({ start, end }) => text.slice(start, end)));
}

test.each([
  ["z\n1\n2", {}, ["--x", "--y", "--delimiter"]],
  ["x,y,z\n1,2,3", { value: "--crs" }, ["--value"]],
  ["x,y,z\n1,2,3", { factors: ["w"] }, ["--factors"]],
  ["x,y,z,w\n1,2,3,4\n2,3,4,--y", { covariates: ["w"] }, ['--missing "--y"', '--factors "w"']],
  ["lon,lat,z\n1,-99,3", {}, ['--x "lat"', '--y "lon"', '--missing "-99"', "--crs", "--crs none"]],
])("a refusal of %j names its options, and none of the user's text", async (text, options, flags) => {
  expect(await read(text, options).then(undefined, named)).toEqual(flags);
});

test("a check names its options", async () => {
  const { checks } = await read("x,y,z\n1,2,3\n2,1,4\n3,3,-9999");
  expect(checks.flatMap(named)).toEqual(['--missing "-9999"']);
});
