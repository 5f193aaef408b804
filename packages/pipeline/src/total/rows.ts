import { formatTime } from "@anisofield/core";
import type { Fit } from "../types";
import type { Summed } from "./pass";
import type { Setting } from "./setting";
import { difference, estimate, rescale, type Drawn } from "./spread";
import type { Estimate, RegionEstimates, Total, TotalChange } from "./types";

type Quantities = Omit<RegionEstimates, "region">;

const written = ({ data }: Fit, time: number): number | string =>
  data.time?.kind === "date" ? formatTime(time, data.time) : time;

/** Each quantity of a row as a function of a block's sums, with whether it is an area. */
function quantities(
  { options: { exceed = [], below = [] }, thresholds }: Setting,
  summarize: (of: (summed: Summed) => Drawn, isArea: boolean) => Estimate,
): Quantities {
  const areas = (wanted: readonly number[], under: boolean): NonNullable<Quantities["exceed"]> =>
    wanted.map((threshold) => {
      const q = 1 + thresholds.indexOf(threshold);
      const of = ({ block, drawn }: Summed): Drawn => (under ? rescale(drawn[q], -1, block.area) : drawn[q]);
      return { threshold, ...summarize(of, true) };
    });
  return {
    total: summarize(({ drawn }) => drawn[0], false),
    average: summarize(({ block, drawn }) => rescale(drawn[0], 1 / block.area), false),
    ...(exceed.length > 0 && { exceed: areas(exceed, false) }),
    ...(below.length > 0 && { below: areas(below, true) }),
  };
}

export function totalOf(setting: Setting, summed: Summed): Total {
  const { time, region, area, cells, omitted } = summed.block;
  return {
    ...{ time: Number.isNaN(time) ? null : written(setting.fit, time), region, area },
    ...quantities(setting, (of, isArea) => (isArea ? estimate(of(summed), 0, area) : estimate(of(summed)))),
    ...{ cells: cells.length, omitted },
  };
}

export function changeOf(setting: Setting, earlier: Summed, later: Summed): TotalChange {
  const [from, to] = [earlier, later].map(({ block }) => written(setting.fit, block.time));
  return {
    ...{ from, to, region: later.block.region },
    ...quantities(setting, (of) => estimate(difference(of(later), of(earlier)))),
  };
}
