import { localParameters } from "@anisofield/pipeline";
import { fit, predict, simulate } from "anisofield";
import { against, printTable } from "../tools.js";

const [TRAIN, TEST, SEEDS] = [800, 1000, 10];
const FIELD = { domain: [0, 0, 100, 100], range: 30, noise: 0.15, cell: 2 };
const AMPLITUDES = ["range", "anisotropy", "sigma", "noise"].map((name) => `variation_${name}`);

/** The long axis turns by 150° from west to east. */
export const turningAxis = (x) => ({ ratio: 4, azimuth: 15 + 1.5 * x });

export async function simulatedRows(seed, points, shape) {
  const { observations } = await simulate({ ...FIELD, ...shape, method: "fem", points, seed });
  const at = observations.points;
  return Array.from(observations.values[0], (z, i) => ({ x: at[2 * i], y: at[2 * i + 1], z }));
}

const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

async function trial(seed, turning) {
  const shape = turning ? { varying: turningAxis } : { ratio: 2, azimuth: 18 * seed };
  const rows = await simulatedRows(seed, TRAIN + TEST, shape);
  const [train, at] = [rows.slice(0, TRAIN), rows.slice(TRAIN)];
  const steady = await fit(train, { value: "z", loo: false, field: "exact", engine: "laplace" });
  const varying = await fit(train, { value: "z", vary: "all" });
  const before = (await predict(steady, { at })).summary.scores;
  const after = (await predict(varying, { at })).summary.scores;
  const local = localParameters(varying, Float64Array.from(varying.data.points));
  const errors = train.map(({ x }, i) => {
    const gap = Math.abs(local.azimuth[i] - ((turning ? turningAxis(x) : shape).azimuth % 180));
    return Math.min(gap, 180 - gap);
  });
  const row = {
    ...{ Seed: seed, "RMSE, stationary": before.rmse, "RMSE, varying": after.rmse },
    ...{ "CRPS, stationary": before.crps, "CRPS, varying": after.crps, Coverage: after.coverage },
    "RMSE by leave-one-out": varying.summary.loo.rmse,
    "Azimuth's error": median(errors),
    "Within its margin": mean(errors.map((error, i) => Number(error <= local.azimuthMargin[i]))),
    ...Object.fromEntries(AMPLITUDES.map((name) => [name, varying.summary.parameters[name].map])),
  };
  console.error(JSON.stringify(row));
  return row;
}

/** Ten fields whose axis turns, and ten stationary ones. The rival is the exact stationary field, which has no mesh's error. */
export default async function varying(only) {
  for (const kind of only ? [only] : ["turning", "stationary"]) {
    const rows = [];
    for (let seed = 1; seed <= SEEDS; seed++) rows.push(await trial(seed, kind === "turning"));
    const means = Object.fromEntries(Object.keys(rows[0]).map((name) => [name, mean(rows.map((row) => row[name]))]));
    console.log(`\n${kind}\n`);
    printTable([...rows, { ...means, Seed: "mean" }]);
    const share = means["RMSE, varying"] / means["RMSE, stationary"];
    console.log(`\nRMSE as a share of the stationary fit's: ${against(share, kind === "turning" ? 0.92 : 1.02)}`);
    if (kind !== "turning") continue;
    console.log(`Median error in the azimuth, in degrees: ${against(means["Azimuth's error"], 6)}`);
    console.log(`Coverage, in points from 95%: ${against(Math.abs(100 * means.Coverage - 95), 2)}`);
  }
}
