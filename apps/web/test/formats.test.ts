import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { describeWith, scratchFolder } from "#testing";
import { open, servePage, textOf } from "./browser";

const table = (length: number): string =>
  ["x,y,rain", ...Array.from({ length }, (_, i) => [5000 + 70 * i, 9000 + 10 * ((i * i) % 17), i % 5].join())].join(
    "\n",
  );

describeWith(["chromium", "ogr2ogr"], "the page, offline", () => {
  const visit = servePage();
  const folder = scratchFolder();
  function convert(name: string, length: number): void {
    writeFileSync(join(folder, "p.csv"), table(length));
    const points = ["X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "KEEP_GEOM_COLUMNS=NO"].flatMap((each) => [
      "-oo",
      each,
    ]);
    execFileSync("ogr2ogr", [name, "p.csv", ...points], { cwd: folder });
  }

  test("reads gzip, a GeoPackage, and the parts of a shapefile chosen together", async () => {
    const page = await visit();
    await open(page, "p.csv.gz", gzipSync(table(11)));
    await page.getByText("11 rows.").waitFor();

    convert("p.gpkg", 12);
    await open(page, "p.gpkg", readFileSync(join(folder, "p.gpkg")));
    await page.getByText("12 rows.").waitFor();

    convert("p.shp", 13);
    await page
      .getByLabel("Open another file")
      .setInputFiles(["dbf", "shp", "shx"].map((part) => join(folder, `p.${part}`)));
    await page.getByText("13 rows.").waitFor();
    expect(await textOf(page, "Data")).toContain("5840");
  });
});
