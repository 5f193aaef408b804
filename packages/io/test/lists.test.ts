import { expect, test } from "vitest";
import { observe } from "./helpers";

const withDecimalCommas = (values: string[]): string => `x;y;v\n${values.map((v, i) => `${i},5;1;${v}\n`).join("")}`;

test("a missing code with a decimal comma is one code, and costs no other row", async () => {
  const numbers = await observe(withDecimalCommas(["-9999,00", "0", "2,5"]), { missing: ["-9999,0"] });
  expect([...numbers.values]).toEqual([0, 2.5]);
  const words = await observe(withDecimalCommas(["<0,5", "5", "2,5"]), { missing: ["<0,5"] });
  expect([...words.values]).toEqual([5, 2.5]);
});

test("elsewhere a comma parts the codes", async () => {
  expect([...(await observe("x,y,v\n1,1,99\n2,1,999\n3,1,2.5\n", { missing: ["99,999"] })).values]).toEqual([2.5]);
  const { values } = await observe(withDecimalCommas(["-99", "-999", "2,5"]), { missing: ["-99,-999"] });
  expect([...values]).toEqual([2.5]);
});

test("a comma parts the names of covariates, unless a column is called so", async () => {
  const { covariates } = await observe("x;y;v;Height, m;a;b\n1;2;3;4;5;6\n", { covariates: ["Height, m", "a, b"] });
  expect(covariates!.map(({ name, values }) => [name, values[0]])).toEqual([
    ["Height, m", 4],
    ["a", 5],
    ["b", 6],
  ]);
});
