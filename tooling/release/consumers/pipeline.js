import assert from "node:assert/strict";
import { laplaceEngine } from "@anisofield/inference";
import { exactField } from "@anisofield/matern";
import { fit } from "@anisofield/pipeline";
import { pcPrior } from "@anisofield/prior-pc";
import { jsSolver } from "@anisofield/sparse";

// Ridges that run from west to east, at an azimuth of 90°.
const points = Float64Array.from({ length: 100 }, (_, k) => (k * k * 0.618) % 1);
const values = Float64Array.from({ length: 50 }, (_, i) => Math.sin(9 * points[2 * i + 1]) + (i % 3) / 5);
const { summary } = await fit({ points, values }, { plugins: [pcPrior, jsSolver, exactField, laplaceEngine] });

const { azimuth, ratio } = summary.parameters;
assert.ok(Math.abs(azimuth.map - 90) < 15 && ratio.map > 2, JSON.stringify({ azimuth, ratio }));
