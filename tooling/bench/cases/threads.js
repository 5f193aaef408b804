import { PAPER_FIT } from "../problems.js";
import { command, printTable, time } from "../tools.js";

/** Sampling alone: the time that 15,000 further draws add to the paper's fit. */
export default function threads() {
  const [one, two] = [1, 2].map((count) => {
    const [few, many] = [1000, 16_000].map(
      (draws) => command(...PAPER_FIT, "--draws", draws, "--threads", count).seconds,
    );
    return many - few;
  });
  const gain = `${(one / two).toFixed(2)} (${one / two >= 1.7 ? "reaches" : "MISSES"} 1.7)`;
  printTable([{ "One thread": time(one), "Two threads": time(two), Gain: gain }]);
}
