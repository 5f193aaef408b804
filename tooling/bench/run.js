// Usage: pnpm bench [name[=argument] ...]. Run nothing else meanwhile.
import { cpus } from "node:os";

const QUICK = [
  "evaluation",
  "geometry",
  "observations",
  "fits",
  "norway",
  "threads",
  "map",
  "calibration",
  "warnings",
  "web",
];
const SLOW = [
  "evaluation=1000000",
  "usprecip",
  "modis",
  "scattered",
  "coverage",
  "likelihoods",
  "laplace",
  "awkward",
  "awkward-counts",
  "awkward-smoothness",
  "smoothness",
  "models",
  "varying",
  "varying-real",
  "awkward-varying",
  "time",
  "totals",
  "total-coverage",
];

const words = process.argv.slice(2);
const chosen = words.length === 0 ? QUICK : words.flatMap((word) => (word === "all" ? [...QUICK, ...SLOW] : word));
const unknown = chosen.find((word) => ![...QUICK, ...SLOW].includes(word.split("=")[0]));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose all, or from ${[...QUICK, ...SLOW].join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const word of chosen) {
  const [name, argument] = word.split("=");
  console.log(`\n## ${name}\n`);
  await (await import(`./cases/${name}.js`)).default(argument);
}
