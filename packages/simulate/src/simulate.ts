import { rangeFromKappa } from "@anisofield/anisotropy";
import {
  createCheck,
  createPause,
  createRandom,
  createRegistry,
  isInputError,
  option,
  phrasesOf,
  say,
  type Check,
} from "@anisofield/core";
import { frameTransform } from "@anisofield/io";
import { diameter } from "@anisofield/mesh";
import { formatNumber } from "@anisofield/pipeline";
import { scaleSource, withTypicalSds } from "./deviations";
import { femSource } from "./fem";
import { fftSource } from "./fft";
import { chooseMeasure } from "./measure";
import { acceptOptions, checkSimulateOptions } from "./options";
import { chooseParameters, describeParameters, readGeometry, type Parameters } from "./parameters";
import { counted, refuse } from "./refuse";
import { completePoints, findRegion, type Region } from "./region";
import type { Source } from "./source";
import type { SimulateOptions, Simulation } from "./types";
import { readVarying } from "./varying";

/** Numbers in the result, and so in its files. */
const MOST_VALUES = 50_000_000;

/** Draws fields on a grid, and noisy observations of them. */
export async function simulate(given: SimulateOptions = {}): Promise<Simulation> {
  const { options, checks: unknown } = acceptOptions(given);
  const { seed = 1, realizations = 1, prior, signal, onProgress } = options;
  const method = checkSimulateOptions(options);
  const constant = readGeometry(options);
  const registry = createRegistry(options.plugins ?? []);
  // The FFT needs no solver, but a wrong name is refused all the same.
  const solver = method === "fem" || options.solver !== undefined ? registry.get("solver", options.solver) : undefined;
  const measure = chooseMeasure(options, registry);
  const random = createRandom(seed).fork("simulate");
  const pause = createPause(signal);
  await pause();

  const region = await findRegion(options, { method, random: random.fork("points") });
  const { frame, lattice, box, sites } = region;
  const { at: varying, sds = {}, checks: tableChecks } = await readVarying(options, region);
  const local = varying?.(region.cells[0], region.cells[1]);
  const varies = { range: local?.range !== undefined, v: local?.v !== undefined };
  if ((varies.range && constant.range) || (varies.v && constant.v)) {
    const what = varies.v && constant.v ? "anisotropy" : "range";
    refuse(say`The ${what} is given twice: as a constant, and by ${option("varying")}.`, "Leave out the constant.");
  }
  const { columns, rows, cellWidth } = lattice.grid;
  const side = Math.max(columns, rows) * cellWidth;
  const defaultRange = typeof options.varying === "string" ? rangeFromKappa(1) : Number((side / 5).toPrecision(2));
  const size = diameter(Float64Array.of(box.minX, box.minY, box.maxX, box.maxY));
  // A likelihood has variation of its own, so there is no further noise unless it is asked for.
  const { options: typical, checks: sdNotes } = withTypicalSds(options, sds);
  const stated = measure.summary ? { ...typical, noise: typical.noise ?? 0 } : typical;
  const noiseFactors = sds.noise?.factors(sites);
  const sets = chooseParameters(stated, { registry, random: random.fork("parameters"), diameter: size, defaultRange });
  requireRoom(region, realizations, options.covarianceWith ? sets.length : 0);

  function prepare(parameters: Parameters, r: number): Source {
    try {
      if (method === "fft" || !solver) return fftSource(region, parameters);
      return scaleSource(femSource(region, parameters, { varying, solver, options }), region, sds.sigma);
    } catch (error) {
      if (prior === undefined || !isInputError(error)) throw error;
      const { range, v } = parameters;
      const drawn = `Draw ${r + 1} from the prior has range ${formatNumber(range)} and |v| ${formatNumber(Math.hypot(...v))}.`;
      const { cause, remedy } = phrasesOf(error);
      return refuse(say`${cause} ${drawn}`, remedy, error.code);
    }
  }

  const [fields, covariances, values, siteFields]: Float64Array[][] = [[], [], [], []];
  const found: (readonly Check[])[] = [];
  let vertices = 0;
  for (const [s, parameters] of sets.entries()) {
    if (s === 0) onProgress?.({ stage: method === "fem" ? "Building the mesh" : "Setting up", done: 0 });
    await pause();
    const source = prepare(parameters, s);
    found.push(source.checks);
    vertices = Math.max(vertices, source.vertices);
    if (options.covarianceWith) covariances.push(source.covariance());
    do {
      onProgress?.({ stage: "Simulating", done: fields.length, total: realizations });
      await pause();
      // A realization does not depend on how many follow it.
      const noise = random.fork("noise").fork(fields.length);
      const drawn = source.draw(random.fork("field").fork(fields.length));
      fields.push(drawn.cells);
      siteFields.push(drawn.sites);
      const sdAt = (i: number): number => parameters.noise * (noiseFactors?.[i] ?? 1);
      values.push(drawn.sites.map((value, i) => measure.draw(value + sdAt(i) * noise.normal(), noise)));
    } while (prior === undefined && fields.length < realizations);
  }

  const checks = [...unknown, ...tableChecks, ...sdNotes, ...mergeChecks(found)];
  const missing = (sites.length - completePoints(sites).length) / 2;
  if (missing > 0) {
    const message = `A missing coordinate leaves ${counted(missing, "point")} without a value.`;
    checks.push({ code: "rows-dropped", severity: "note", message, remedy: "" });
  }
  const { fromPlane } = await frameTransform(frame);
  const described = sets.map((parameters) => describeParameters(parameters, varies));
  return {
    summary: {
      ...{ method, seed, realizations, prior: prior ?? null },
      parameters: described[0],
      draws: prior === undefined ? null : described,
      ...(measure.summary && { likelihood: measure.summary }),
      grid: { ...lattice.grid, crs: lattice.crs },
      cells: lattice.cells.length,
      observations: sites.length / 2,
      mesh: method === "fem" ? { vertices } : null,
      checks,
    },
    ...{ frame, lattice, points: fromPlane(region.cells), fields, covariances },
    observations: sites.length > 0 ? { points: fromPlane(sites), values, fields: siteFields } : null,
  };
}

function requireRoom({ lattice: { grid }, sites }: Region, realizations: number, covariances: number): void {
  const cells = grid.columns * grid.rows;
  const values = realizations * (cells + sites.length) + covariances * cells;
  if (values <= MOST_VALUES) return;
  const [count, limit] = [values, MOST_VALUES].map((n) => n.toLocaleString("en"));
  const most = Math.floor((realizations * MOST_VALUES) / values);
  refuse(
    `The result would hold ${count} values, and the limit is ${limit}.`,
    say`Give ${option("realizations", most)} or fewer, a larger ${option("cell")}, or fewer points.`,
    "too-large",
  );
}

/** One check of each code from those of every draw: the first warning, if there is any. */
function mergeChecks(found: readonly (readonly Check[])[]): Check[] {
  if (found.length === 1) return [...found[0]];
  const all = found.flatMap((checks, r) => checks.map((check) => ({ check, draw: r + 1 })));
  return [...new Set(all.map(({ check }) => check.code))].map((code) => {
    const own = all.filter(({ check }) => check.code === code);
    const failed = own.filter(({ check }) => check.severity === "warning");
    const { check, draw } = failed[0] ?? own[0];
    const tally = failed.length > 0 ? `${failed.length} of ${found.length} draws fail` : "Every draw passes";
    const { cause, remedy } = phrasesOf(check);
    return createCheck(check.severity, code, say`${tally}. Draw ${draw}: ${cause}`, remedy);
  });
}
