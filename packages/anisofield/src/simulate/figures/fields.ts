import { ellipsePoints, halfAngle, ratio, type Vector2 } from "@anisofield/anisotropy";
import { plotFigure, rasterFigure, type Figure, type Section } from "@anisofield/report";
import { rasterize } from "../../predict/grid";
import { runSimulation } from "../simulate";
import type { SimulateOptions } from "../types";

type Run = Pick<SimulateOptions, "seed" | "signal">;

export const BLUE = "#0072b2";
const ORANGE = "#d55e00";

const TURNS: readonly (readonly [name: string, v: Vector2, axis: string])[] = [
  ["east", [1, 0], "east–west"],
  ["north-east", [0, 1], "from south-west to north-east"],
  ["north", [-1, 0], "north–south"],
  ["north-west", [0, -1], "from south-east to north-west"],
];

export async function halfAngleSection(): Promise<Section> {
  const steps = [-3, -2, -1, 0, 1, 2, 3].map((k) => k / 3);
  const vectors = steps.flatMap((v1) => steps.map((v2): Vector2 => [v1, v2]));
  // The eigenvalues of H_v are exp(±|v|): the half-axes of the correlation's ellipse at 2v.
  const outlines = vectors.map(([v1, v2]) => {
    const ring = ellipsePoints({ range: 0.045, v: [2 * v1, 2 * v2] }, 48);
    return [...ring, ring[0]].map(([x, y]) => [v1 + x, v2 + y]);
  });
  const arrows = vectors.filter((v) => ratio(v) > 1).map((v) => ({ v, angle: halfAngle(v), length: Math.hypot(...v) }));
  const frame = {
    height: 420,
    ...{ marginLeft: 52, marginRight: 20, marginTop: 28, marginBottom: 44 },
    x: { label: "v1", domain: [-1.25, 1.25], ticks: 5 },
    y: { label: "v2", domain: [-1.25, 1.25], ticks: 5 },
  };
  const figures = [
    await plotFigure({
      name: "half-angle",
      title: "The half-angle field",
      caption:
        "At each v, an arrow with half its angle and a length in proportion to |v|. Across the negative v1 axis the arrow flips, but the line that it lies on does not.",
      plot: (Plot) => ({
        ...frame,
        marks: [
          Plot.frame({ stroke: "#dde1e5" }),
          Plot.vector(arrows, {
            x: ({ v }) => v[0],
            y: ({ v }) => v[1],
            rotate: ({ angle }) => 90 - (180 * angle) / Math.PI,
            length: ({ length }) => length,
            stroke: ORANGE,
          }),
        ],
        length: { range: [0, 44] },
      }),
    }),
    await plotFigure({
      name: "diffusion-ellipses",
      title: "The diffusion matrix at each v",
      caption:
        "The axes of an ellipse are the eigenvectors of H, scaled by its eigenvalues exp(±|v|). The ellipses change smoothly, also through the circle at v = 0, and no two are alike. The ranges go with the square roots of these axes.",
      plot: (Plot) => ({
        ...frame,
        marks: [
          Plot.frame({ stroke: "#dde1e5" }),
          ...outlines.map((ring) => Plot.line(ring, { stroke: BLUE, fill: BLUE, fillOpacity: 0.15 })),
        ],
      }),
    }),
  ];
  const text =
    "The long range is exp |v| times the short one, and the long axis lies at half the angle of v. An axis has no sign, so half a turn of it is a whole turn of v.";
  return { title: "From v to an ellipse", text, figures };
}

/** The covariance with a point and a realization, both at κ = σ = 1. */
async function pair(name: string, subject: string, caption: string, options: SimulateOptions): Promise<Figure[]> {
  const { lattice, fields, covariances } = await runSimulation({ kappa: 1, ...options });
  const { grid } = lattice;
  const point = options.covarianceWith ?? [];
  return [
    await rasterFigure({
      ...{
        name: `covariance-${name}`,
        title: `Covariance with (${point.join(", ")}), ${subject}`,
        caption,
        grid,
        points: point,
      },
      ...{ label: `Covariance, ${subject}`, values: rasterize(lattice, covariances[0]) },
      domain: options.varying ? undefined : [0, 1],
    }),
    await rasterFigure({
      ...{ name: `field-${name}`, title: `A realization, ${subject}`, caption, grid },
      ...{ label: `Field, ${subject}`, values: rasterize(lattice, fields[0]), palette: "diverging", domain: [-3, 3] },
    }),
  ];
}

export async function turningSections(run: Run): Promise<Section[]> {
  const pairs: Figure[][] = [];
  for (const [name, [v1, v2], axis] of TURNS) {
    const options = { ...run, v1, v2, domain: [-8, -8, 8, 8], cell: 0.1, covarianceWith: [0, 0] };
    pairs.push(await pair(name, `v = (${v1}, ${v2})`.replace("-", "−"), `The long axis runs ${axis}.`, options));
  }
  return [
    {
      title: "Covariances as v turns",
      text: "With κ = σ = 1, v turns by 90° from one picture to the next, and the covariance by 45°.",
      figures: pairs.map(([covariance]) => covariance),
    },
    {
      title: "Realizations as v turns",
      text: "The same four models, drawn by FFT from the same random numbers.",
      figures: pairs.map(([, field]) => field),
    },
  ];
}

export async function varyingSection(run: Run): Promise<Section> {
  const options = { ...run, covarianceWith: [2, 2] };
  const [rotational, radial] = [
    await pair(
      "rotational",
      "rotational example",
      "The long axis at (x, y) lies along (−y, x), so correlation runs in circles.",
      { ...options, varying: "rotational" },
    ),
    await pair("radial", "radial example", "Here v = (x, y), so the long axis lies at half the angle of the place.", {
      ...options,
      varying: "radial",
    }),
  ];
  return {
    title: "When v varies in space",
    text: "By finite elements, with κ = σ = 1. In both examples |v| is the distance from the centre. Where v changes quickly, the variance is no longer σ². Toward the corners the ratio passes 100, which is more than the mesh resolves, and the variance there is too low.",
    figures: [rotational[0], radial[0], rotational[1], radial[1]],
  };
}
