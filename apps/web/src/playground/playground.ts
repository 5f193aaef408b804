import { ellipse, ellipsePoints, type Vector2 } from "@anisofield/anisotropy";
import { formatNumber } from "@anisofield/pipeline";
import { rasterToRgba } from "@anisofield/report/colours";
import { h, type ComponentChild, type JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { legend } from "../map/legend";
import type { Colouring } from "../map/scene";
import type { Engine } from "../state/engine";
import { button, hint, inputOf } from "../views/controls";
import { errorNotice } from "../views/notices";
import type { Toy } from "../worker/playground";
import { vectorPlane } from "./plane";

const [SIDE, CELLS] = [100, 128];
const COVARIANCE: Colouring = { label: "Correlation with the centre", palette: "uncertainty", domain: [0, 1] };
const FIELD: Colouring = { label: "Value, in standard deviations", palette: "sequential", domain: [-3, 3] };

export function Playground({ engine }: { engine: Engine }): JSX.Element {
  const [toy, setToy] = useState<Toy>({ range: 25, v: [0.5, 0.9], seed: 1, side: SIDE, cells: CELLS });
  const [error, setError] = useState<Error>();
  const canvases = [useRef<HTMLCanvasElement>(null), useRef<HTMLCanvasElement>(null)];
  const queue = useRef<{ next?: Toy; busy: boolean }>({ busy: false }).current;
  const change = (part: Partial<Toy>): void => setToy((before) => ({ ...before, ...part }));

  /** A drag outruns the simulation, so only its latest position is drawn. */
  async function catchUp(): Promise<void> {
    queue.busy = true;
    for (let next = queue.next; next; next = queue.next) {
      queue.next = undefined;
      const { covariance, field } = await engine.call("realize", next);
      [rasterToRgba(covariance, COVARIANCE), rasterToRgba(field, FIELD)].forEach((rgba, k) =>
        canvases[k].current?.getContext("2d")?.putImageData(new ImageData(rgba, CELLS, CELLS), 0, 0),
      );
    }
    queue.busy = false;
  }
  useEffect(() => {
    queue.next = toy;
    if (!queue.busy) catchUp().catch(setError);
  }, [toy]);

  const { ratio, azimuth, major, minor } = ellipse(toy);
  const outline = ellipsePoints(toy, 120).map(([x, y]) => `${x},${-y}`);
  const panel = (k: number, title: string, colouring: Colouring): ComponentChild =>
    h(
      "figure",
      null,
      h("h2", null, title),
      h(
        "div",
        { class: "square" },
        h("canvas", { ref: canvases[k], width: CELLS, height: CELLS, role: "img", "aria-label": title }),
        k === 0 &&
          h(
            "svg",
            { viewBox: `${-SIDE / 2} ${-SIDE / 2} ${SIDE} ${SIDE}`, "aria-hidden": true },
            h("polygon", { points: outline.join(" ") }),
          ),
      ),
      legend(colouring),
    );
  const onRange = (event: Event): void => change({ range: inputOf(event).valueAsNumber });
  const shape =
    ratio < 1.005
      ? `The range is ${toy.range} in every direction.`
      : `The range is ${formatNumber(major, 2)} along the axis at ${Math.round(azimuth) % 180}° from north, and ${formatNumber(minor, 2)} across it: a ratio of ${formatNumber(ratio, 2)}.`;

  return h(
    "div",
    { class: "playground" },
    h("h1", null, "One vector sets the shape"),
    h(
      "p",
      { class: "lead" },
      "Drag v. Its length stretches the correlation, and a full turn of v turns the ellipse by half a turn, so each ellipse has exactly one v.",
    ),
    h(
      "div",
      { class: "thirds" },
      h(
        "figure",
        null,
        h("h2", null, "The vector v"),
        vectorPlane(toy.v, (v: Vector2) => change({ v })),
        h(
          "div",
          { class: "field" },
          h("label", { for: "range" }, `Range: ${toy.range}`),
          h("input", { id: "range", type: "range", min: 4, max: 60, value: toy.range, onInput: onRange }),
        ),
      ),
      panel(0, "The covariance", COVARIANCE),
      panel(1, "A realization", FIELD),
    ),
    h("p", { role: "status", class: "shape" }, shape),
    hint(`Each square is ${SIDE} wide. On the ellipse, the correlation has fallen to 0.14.`),
    h(
      "div",
      { class: "row" },
      button("Another realization", () => change({ seed: toy.seed + 1 })),
      button("Make it isotropic", () => change({ v: [0, 0] })),
    ),
    errorNotice(error),
  );
}
