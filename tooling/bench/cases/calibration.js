import { against, command, printTable, scratchFolder, time } from "../tools.js";

const STUDY = "study calibration --truth pc --priors pc --field exact --replicates 600 --seed 1 --threads 2".split(" ");

/** 600 simulated data sets of 15 points, fitted with the prior that drew them. */
export default function calibration() {
  const rows = ["adaptive", "psis"].map((engine) => {
    const { result, seconds } = command(...STUDY, "--engines", engine, "--out", scratchFolder());
    const [{ failed, coverage, ksP, highParetoK }] = result.cells;
    const [least, most] = [Math.min, Math.max].map((end) => end(...Object.values(coverage)));
    const p = Math.min(...Object.values(ksP));
    const verdict = (met, target) => (engine === "adaptive" ? ` (${met ? "meets" : "MISSES"} ${target})` : "");
    return {
      Engine: engine,
      Failed: failed,
      Coverage: `${least.toFixed(3)} to ${most.toFixed(3)}${verdict(least >= 0.92 && most <= 0.98, "0.92 to 0.98")}`,
      "Least KS p": `${p.toPrecision(2)}${verdict(p >= 0.001, "0.001")}`,
      "k-hat > 0.7": `${(100 * highParetoK).toFixed(1)}%${verdict(highParetoK < 0.02, "2%")}`,
      Time: engine === "adaptive" ? against(seconds, 120, time) : time(seconds),
    };
  });
  printTable(rows);
}
