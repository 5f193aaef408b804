import { InputError, option, say, type Points } from "@anisofield/core";
import { frameTransform } from "@anisofield/io";
import { localParameters, type Fit } from "@anisofield/pipeline";
import type { ParameterLayers } from "./types";

export const PARAMETER_LAYERS = ["range", "ratio", "azimuth", "sigma", "noise"] as const;
/** About ten metres, in degrees. */
const STEP = 1e-4;

export function requireOneField({ summary }: Fit): void {
  if (summary.model.scales === 1) return;
  throw new InputError({
    code: "invalid-option",
    problem: say`${option("parameters")} describes one field, and this fit has ${option("scales", summary.model.scales)}.`,
    remedy: "Leave it out: neither field varies, so the fit's summary has their parameters.",
  });
}

/** At points in the fit's plane, and empty wherever `predicted` is. */
export async function parameterLayers(fit: Fit, points: Points, predicted: Float64Array): Promise<ParameterLayers> {
  const local = localParameters(fit, points);
  const north = await northAt(fit, points);
  const azimuth = local.azimuth.map((inPlane, i) => (inPlane - north[i] + 360) % 180);
  const masked = (values: Float64Array): Float64Array =>
    values.map((value, i) => (Number.isNaN(predicted[i]) ? NaN : value));
  const [range, ratio, sigma, noise] = [local.range, local.ratio, local.sigma, local.noise].map(masked);
  return { range, ratio, azimuth: masked(azimuth), sigma, noise };
}

/** For data in degrees, the azimuth in the plane of each point's meridian. Across a continent it reaches 20°. */
async function northAt({ data: { frame } }: Fit, points: Points): Promise<Float64Array> {
  const north = new Float64Array(points.length / 2);
  if (frame.projection === null) return north;
  const { toPlane, fromPlane } = await frameTransform(frame);
  const known = points.map((value) => value || 0);
  // Toward the equator, since a pole may be near. An axis has no sign.
  const beside = toPlane(fromPlane(known).map((value, k) => (k % 2 ? value + (value > 0 ? -STEP : STEP) : value)));
  return north.map(
    (_, i) => (Math.atan2(beside[2 * i] - known[2 * i], beside[2 * i + 1] - known[2 * i + 1]) * 180) / Math.PI,
  );
}
