// Usage: totals, or totals=index, totals=cells or totals=bering for one of them.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { convexHull } from "@anisofield/mesh";
import { fit, total } from "anisofield/node";
import { against, command, dataPath, memory, printTable, scratchFolder, time } from "../tools.js";

const cpuSince = (start) => (({ user, system }) => (user + system) / 1e6)(process.cpuUsage(start));
const percent = (share) => `${(100 * share).toFixed(1)}%`;

/** In this process and on one thread, as sdmTMB was timed. */
async function index() {
  const peers = JSON.parse(readFileSync(dataPath("../reference/peers.json"), "utf8")).sdmTMB.index;
  const start = process.cpuUsage();
  const quick = { engine: "laplace", loo: false, meshCheck: false, threads: 1 };
  const fitted = await fit(dataPath("pcod/hauls.csv"), { ...peers.model, ...quick, mesh: dataPath(peers.mesh) });
  const fitting = cpuSince(start);
  const { totals } = await total(fitted, { at: dataPath("pcod/grid.csv"), area: peers.cellArea, threads: 1 });
  const both = cpuSince(start);
  const width = ({ lower, upper }) => Math.log(upper / lower);
  printTable(
    peers.totals.map((theirs, t) => ({
      Year: String(theirs.time),
      Total: totals[t].total.mean,
      sdmTMB: theirs.mean,
      Difference: against(Math.abs(totals[t].total.mean / theirs.mean - 1), 0.1, percent),
      "Width of the interval, over sdmTMB's": width(totals[t].total) / width(theirs),
    })),
  );
  const most = (peers.cpuSeconds.fit + peers.cpuSeconds.index) / 2;
  console.log(
    `\nCPU: ${time(fitting)} to fit and ${time(both - fitting)} to sum, together ${against(both, most, time)}.\n`,
  );
}

/** Each of the cod survey's cells as 12 by 12 smaller ones. The whole command is timed. */
function cells() {
  const [folder, parts] = [scratchFolder(), 12];
  const [head, ...lines] = readFileSync(dataPath("pcod/grid.csv"), "utf8").trim().split(/\r?\n/);
  const fine = lines.flatMap((line) => {
    const [x, y, ...others] = line.split(",");
    const at = (centre, k) => (Number(centre) - 1 + (2 * k + 1) / parts).toFixed(3);
    return Array.from({ length: parts ** 2 }, (_, k) =>
      [at(x, k % parts), at(y, Math.floor(k / parts)), ...others].join(),
    );
  });
  writeFileSync(join(folder, "cells.csv"), `${[head, ...fine].join("\n")}\n`);
  const model = "--likelihood tweedie --value density --covariates depth_scaled,depth_scaled2 --no-report".split(" ");
  command("fit", dataPath("pcod/hauls.csv"), ...model, "--out", folder);
  const grids = [
    [dataPath("pcod/grid.csv"), 4],
    [join(folder, "cells.csv"), 4 / parts ** 2],
  ];
  printTable(
    grids.map(([path, area]) => {
      const { result, seconds, megabytes } = command("total", folder, "--at", path, "--area", area, "--exceed", 50);
      const [{ cells: count, total: found }] = result.totals;
      const costs = { Time: against(seconds, 60, time), "Peak memory": against(megabytes, 1024, memory) };
      return { Cells: count, Total: found.mean, SD: found.sd, ...costs };
    }),
  );
}

/** The area colder than 2 °C within the hull of the hauls. Two whole commands, on two cores. */
function bering() {
  const [head, ...lines] = readFileSync(dataPath("bering/hauls.csv"), "utf8").trim().split(/\r?\n/);
  const years = [...new Set(lines.map((line) => parseInt(line)))].sort();
  const rows = [];
  for (const [summers, most] of [
    [10, 90],
    [years.length, 600],
  ]) {
    const folder = scratchFolder();
    const hauls = lines.filter((line) => parseInt(line) >= years.at(-summers));
    writeFileSync(join(folder, "hauls.csv"), `${[head, ...hauls].join("\n")}\n`);
    const hull = convexHull(Float64Array.from(hauls.flatMap((line) => line.split(",").slice(3, 5))));
    const ring = Array.from({ length: hull.length / 2 }, (_, i) => [hull[2 * i], hull[2 * i + 1]]);
    writeFileSync(
      join(folder, "shelf.geojson"),
      JSON.stringify({ type: "Polygon", coordinates: [[...ring, ring[0]]] }),
    );
    const model = ["--value", "bottom_temp", "--time", "year", "--threads", 2, "--no-report"];
    const fitted = command("fit", join(folder, "hauls.csv"), ...model, "--out", folder);
    const summed = command("total", folder, "--regions", join(folder, "shelf.geojson"), "--below", 2);
    const { mean, lower, upper } = summed.result.totals.find((row) => row.time === 2022).below[0];
    rows.push({
      ...{ Summers: summers, Hauls: hauls.length, Vertices: fitted.result.mesh?.vertices ?? "no mesh" },
      ...{ Fit: time(fitted.seconds), Totals: time(summed.seconds) },
      Together: against(fitted.seconds + summed.seconds, most, time),
      "Peak memory": against(Math.max(fitted.megabytes, summed.megabytes), 4096, memory),
      "Below 2 °C in 2022, 1000 km²": `${Math.round(mean / 1000)} (${Math.round(lower / 1000)} to ${Math.round(upper / 1000)})`,
    });
  }
  printTable(rows);
}

export default async function run(part) {
  for (const [name, measure] of Object.entries({ index, cells, bering })) {
    if (part === undefined || part === name) await measure();
  }
}
