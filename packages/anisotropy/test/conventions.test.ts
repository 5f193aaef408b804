import { expectClose } from "#testing";
import { InputError } from "@anisofield/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  diffusionMatrix,
  ellipse,
  fromFuglstad,
  fromGstat,
  fromGstools,
  fromSdmTmb,
  type Geometry,
  type GstatParameters,
  type GstoolsParameters,
  type SdmTmbParameters,
  toFuglstad,
  toGstat,
  toGstools,
  toSdmTmb,
  type Vector2,
} from "../src";

const between = (min: number, max: number): fc.Arbitrary<number> =>
  fc.integer({ min: 0, max: 10_000 }).map((k) => min + ((max - min) * k) / 10_000);
const pairs = fc.tuple(between(-2, 2), between(-2, 2));
const geometries = fc.record({ range: between(1, 20), v: pairs });

/** The Matérn correlation at smoothness one, z K1(z), from the integral that defines K1. */
function matern(z: number): number {
  let sum = Math.exp(-z) / 2;
  for (let k = 1; k < 600; k++) sum += Math.exp(-z * Math.cosh(k / 20)) * Math.cosh(k / 20);
  return z === 0 ? 1 : (z * sum) / 20;
}

function ours({ range, v }: Geometry, [x, y]: Vector2): number {
  const { xx, xy, yy } = diffusionMatrix([-v[0], -v[1]]);
  return matern((Math.sqrt(8) / range) * Math.sqrt(xx * x * x + 2 * xy * x * y + yy * y * y));
}

// gstat, ?vgm: the range is the major one, the angle runs clockwise from north, and the ratio is minor over major.
// Its "Mat" model is 2^(1−ν)/Γ(ν) (h/range)^ν Kν(h/range).
function gstat({ range, anis: [degrees, ratio] }: GstatParameters, [x, y]: Vector2): number {
  const [east, north] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return matern(Math.hypot(x * east + y * north, (x * north - y * east) / ratio) / range);
}

// GSTools turns a lag back by the angle and divides its second coordinate by anis. Matern takes √ν h/len_scale.
function gstools({ len_scale, anis, angles }: GstoolsParameters, [x, y]: Vector2): number {
  const [cos, sin] = [Math.cos(-angles), Math.sin(-angles)];
  return matern(Math.hypot(cos * x - sin * y, (sin * x + cos * y) / anis) / len_scale);
}

// sdmTMB's H is the diffusion matrix of the SPDE, so distances are measured by its inverse.
function sdmTmb({ ln_kappa, ln_H_input: [a, b] }: SdmTmbParameters, [x, y]: Vector2): number {
  const [xx, yy] = [Math.exp(a), (1 + b * b) / Math.exp(a)];
  return matern(Math.exp(ln_kappa) * Math.sqrt(yy * x * x - 2 * b * x * y + xx * y * y));
}

test("each tool's formula gives our correlation with the converted parameters", () => {
  fc.assert(
    fc.property(geometries, pairs, (geometry, lag) => {
      const theirs = [
        gstat(toGstat(geometry), lag),
        gstools(toGstools(geometry), lag),
        sdmTmb(toSdmTmb(geometry), lag),
      ];
      expectClose(theirs, new Array(3).fill(ours(geometry, lag)), 1e-11);
    }),
  );
});

test("gstat and GSTools get the smoothness, and sdmTMB refuses it", () => {
  // At ν = ½ each of the three correlations is exp(−z), with a z of its own.
  const geometry = { range: 10, v: [Math.log(4), 0], smoothness: 0.5 } as const;
  const [forGstat, forGstools] = [toGstat(geometry), toGstools(geometry)];
  const alongAxis = Math.sqrt(8 * 0.5) / 20;
  expectClose([1 / forGstat.range, Math.sqrt(forGstools.nu!) / forGstools.len_scale], [alongAxis, alongAxis], 1e-14);
  expect(forGstat.kappa).toBe(0.5);
  for (const { range, smoothness } of [fromGstat(forGstat), fromGstools(forGstools)]) {
    expectClose([range, smoothness!], [10, 0.5], 1e-14);
  }
  expect(() => toSdmTmb(geometry)).toThrow(/smoothness 1/);
});

test("our formula gives each tool's correlation, also where its main axis is the short one", () => {
  fc.assert(
    fc.property(
      between(0.5, 5),
      between(0.1, 4),
      between(-400, 400),
      pairs,
      pairs,
      (scale, anis, angle, input, lag) => {
        const a: GstatParameters = { range: scale, anis: [angle, anis] };
        const b: GstoolsParameters = { len_scale: scale, anis, angles: angle };
        const c: SdmTmbParameters = { ln_kappa: Math.log(scale), ln_H_input: input };
        const converted = [fromGstat(a), fromGstools(b), fromSdmTmb(c)].map((geometry) => ours(geometry, lag));
        expectClose(converted, [gstat(a, lag), gstools(b, lag), sdmTmb(c, lag)], 1e-10);
      },
    ),
  );
});

test("gstat's range 100 with anis c(30, 0.5) has scales of 100 at 30° and 50 across", () => {
  const { major, minor, azimuth } = ellipse(fromGstat({ range: 100, anis: [30, 0.5] }));
  expectClose([major / Math.sqrt(8), minor / Math.sqrt(8), azimuth], [100, 50, 30], 1e-14);
});

test("Fuglstad's form multiplies out to H, and gives v back", () => {
  fc.assert(
    fc.property(pairs, (v) => {
      const {
        gamma,
        beta,
        w: [x, y],
      } = toFuglstad(v);
      const { xx, xy, yy } = diffusionMatrix(v);
      expectClose([gamma + beta * x * x, beta * x * y, gamma + beta * y * y], [xx, xy, yy], 1e-13, 1);
      expectClose(fromFuglstad({ gamma, beta, w: [x, y] }), v, 1e-13, 1);
    }),
  );
  expectClose(fromFuglstad({ gamma: 3, beta: 1, w: [0, 3] }), [-Math.log(2), 0], 1e-15, 1);
});

test("parameters that describe no ellipse are refused", () => {
  expect(() => fromGstat({ range: 1, anis: [30, 0] })).toThrow(InputError);
  expect(() => fromGstools({ len_scale: -1, anis: 1, angles: 0 })).toThrow(/len_scale is -1/);
  expect(() => fromSdmTmb({ ln_kappa: NaN, ln_H_input: [0, 0] })).toThrow(InputError);
  expect(() => fromFuglstad({ gamma: 1, beta: -2, w: [1, 0] })).toThrow(InputError);
});
