import { distinctTimes, formatTime, InputError, option, say } from "@anisofield/core";
import { refuseOption } from "@anisofield/core/options";
import { requireTimes, timesOf } from "../data/times";
import { counted } from "../format";
import { sum } from "../numbers";
import { extrapolationChecks } from "../predict/checks";
import { farCheck } from "../predict/screen";
import type { Fit } from "../types";
import { findBlocks, type Block } from "./blocks";
import { drawLimits, type Limits } from "./budget";
import { samplingChecks, skewCheck } from "./checks";
import { sumBlocks, type Pass } from "./pass";
import { changeOf, totalOf } from "./rows";
import { prepareTotal } from "./setting";
import { samplingShare } from "./spread";
import type { Total, TotalCells, TotalChange, TotalOptions, Totals } from "./types";

const MOST = { cells: 10_000_000, totals: 100_000 };

function timesFor(fit: Fit, cells: TotalCells, { times, change }: TotalOptions): number[] {
  if (!fit.data.columns?.time) {
    const given = times?.length ? "times" : change && "change";
    if (!given) return [NaN];
    refuseOption(say`${option(given)} is for a model in time.`, say`Leave it out, or fit with ${option("time")}.`);
  }
  const own = cells.columns?.time && distinctTimes(cells.columns.time);
  const wanted = distinctTimes([...(times?.length ? times : (own ?? timesOf(fit))), ...(change ?? [])]);
  requireTimes(fit, wanted);
  const absent = own && wanted.find((time) => !own.includes(time));
  if (absent === undefined) return wanted;
  throw new InputError({
    code: "no-sites",
    problem: `${cells.source ?? "The table of cells"} has a column of times, and no cell at ${formatTime(absent, fit.data.time)}.`,
    remedy: "Add cells for that time, or remove the column, so that every cell counts at every time.",
  });
}

function requireSize(count: number, noun: string, limit: number): void {
  if (count <= limit) return;
  throw new InputError({
    code: "too-large",
    problem: `There are ${counted(count, noun)}, and the limit is ${limit.toLocaleString("en")}.`,
    remedy: "Use larger cells, or fewer regions or times.",
  });
}

/** Regions need no joint draws with each other, so those that do not fit in one pass wait for the next. */
function inPasses(regions: readonly Block[][], { all, each, regions: most }: Limits): Block[][] {
  const passes: Block[][] = [];
  let room = 0;
  for (const blocks of regions) {
    const size = Math.max(Math.min(Math.max(...blocks.map(({ cells }) => cells.length)), each), all / most);
    if (size > room) {
      passes.push([]);
      room = all;
    }
    passes[passes.length - 1].push(...blocks);
    room -= size;
  }
  return passes;
}

/** Sums area times expected value over cells in the fit's plane, by region and time, with intervals from joint draws. */
export async function total(fit: Fit, cells: TotalCells, options: TotalOptions): Promise<Totals> {
  options.signal?.throwIfAborted();
  requireSize(cells.areas.length, "cell", MOST.cells);
  const times = timesFor(fit, cells, options);
  const setting = prepareTotal(fit, cells, options);
  const found = findBlocks(fit, cells, times, setting);
  const regions = found.regions.filter((blocks) => blocks.length > 0);
  requireSize(sum(regions.map(({ length }) => length)), "total", MOST.totals);
  const usable = [...new Set(regions.flat().map((block) => block.cells))].flat();
  setting.requireMeasurable(usable);

  const limits = drawLimits(fit, regions.length, times.length, 1 + setting.thresholds.length);
  const groups = inPasses(regions, limits);
  const [totals, changes]: [Total[], TotalChange[]] = [[], []];
  const passes: (Omit<Pass, "summed"> & { share: number })[] = [];
  for (const blocks of groups) {
    const { summed, ...pass } = await sumBlocks(setting, blocks, { most: limits.each, share: 1 / groups.length });
    totals.push(...summed.map((each) => totalOf(setting, each)));
    const [from, to] = options.change ?? [];
    for (const later of summed.filter(({ block }) => block.time === to)) {
      const earlier = summed.find(({ block }) => block.time === from && block.region === later.block.region);
      if (earlier) changes.push(changeOf(setting, earlier, later));
    }
    passes.push({ ...pass, share: Math.max(...summed.map(({ drawn }) => samplingShare(drawn[0]))) });
  }

  const least = (key: "draws" | "samples"): number => Math.min(...passes.map((pass) => pass[key]));
  const checks = [
    ...found.checks,
    ...farCheck(fit, cells.points, usable),
    ...extrapolationChecks(fit, cells, usable),
    ...(setting.linear ? [] : skewCheck(totals)),
    ...samplingChecks(Math.max(...passes.map(({ share }) => share)), passes.find(({ sampled }) => sampled)?.sampled),
    ...passes[0].notes,
  ];
  return { totals, ...(options.change && { changes }), draws: least("draws"), samples: least("samples"), checks };
}
