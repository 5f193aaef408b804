import { ellipse, ellipsePoints, vectorFromAxes } from "@anisofield/anisotropy";
import { localParameters, type Fit } from "@anisofield/pipeline";
import { extent } from "d3-array";
import { lengthText, numberText } from "../numbers";

/** An axis that is known to this many degrees either way can still be named by a compass point. */
export const CLEAR_MARGIN = 30;
/** The longest ellipse fills this share of the gap between two centres. */
const FILL = 0.95;
/** An ellipse that is shorter than the longest by more than this factor is a speck. */
const MOST_SPREAD = 3;
const CORNERS = 48;

type Position = readonly [number, number];

export interface LocalEllipse {
  /** In the fit's plane, at the size that it is drawn. */
  readonly rim: readonly Position[];
  /** The two ends of the long axis. A circle has none. */
  readonly axis: readonly Position[];
  /** Whether its direction is in doubt. */
  readonly uncertain: boolean;
}

/** The ellipses of the local range at centres that are `gap` apart, sized so that all are visible and none overlap. */
export function localEllipses(
  fit: Fit,
  centres: readonly Position[],
  gap: number,
): { ellipses: LocalEllipse[]; caption: string } {
  const local = localParameters(fit, Float64Array.from(centres.flat()));
  const majors = local.range.map((range, i) => range * Math.sqrt(local.ratio[i]));
  const [shortest = 1, longest = 1] = extent(majors);
  const power = Math.min(Math.log(MOST_SPREAD) / Math.log(longest / shortest), 1);
  const room = (FILL * gap) / 2 / longest;
  const share = power < 1 ? room : Math.min(Number(room.toPrecision(2)), 1);

  const ellipses = centres.flatMap(([x, y], i): LocalEllipse[] => {
    // A plugin's field may have no range.
    if (!Number.isFinite(majors[i])) return [];
    const ratio = local.ratio[i];
    const range = share * (majors[i] / longest) ** (power - 1) * local.range[i];
    const shape = { range, v: vectorFromAxes({ ratio, azimuth: local.azimuth[i] || 0 }) };
    const { major, angle } = ellipse(shape);
    const ends = ratio > 1 ? [-major, major] : [];
    const rim = ellipsePoints(shape, CORNERS).map(([dx, dy]): Position => [x + dx, y + dy]);
    const axis = ends.map((length): Position => [x + length * Math.cos(angle), y + length * Math.sin(angle)]);
    return [{ rim, axis, uncertain: ratio > 1 && local.azimuthMargin[i] > CLEAR_MARGIN }];
  });

  const size =
    power < 1
      ? `. The sizes are not to scale, because the long axis runs from ${numberText(shortest)} to ${lengthText(longest, fit.summary.data.unit)}`
      : `, at ${share < 1 ? `${numberText(100 * share)}% of ` : ""}its true size`;
  const doubt = ellipses.some(({ uncertain }) => uncertain)
    ? ` An ellipse is dashed where the 95% interval of its direction is wider than ±${CLEAR_MARGIN}°.`
    : ellipses.some(({ axis }) => axis.length > 0)
      ? ` Every direction is known to within ${CLEAR_MARGIN}°.`
      : "";
  return { ellipses, caption: `Each ellipse shows the local range in every direction${size}.${doubt}` };
}
