import { Fragment, h, type ComponentChild, type JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { MapCanvas } from "../map/canvas";
import { hasLayer, layerLook, LAYERS, readSite, type LayerName } from "../map/layers";
import type { Look } from "../map/scene";
import type { Result, Results } from "../state/results";
import { checkbox, fileSlot, inputOf, numberOf } from "./controls";
import { checkNotices, errorNotice, progressBar } from "./messages";

const CAPTIONS: Record<LayerName, string> = {
  Mean: "The best estimate at each place, without measurement noise.",
  Uncertainty: "How far the truth may lie from the mean.",
  Exceedance: "The chance that the noise-free surface lies above a threshold.",
  Simulation: "One surface that agrees with the data. Reality is as rough as this; the mean is smoother.",
  Mesh: "The triangles on which the field is computed. Zoom out to see all of them.",
};

interface Props {
  readonly results: Results;
  readonly result: Result;
  readonly threshold?: number;
  setThreshold(threshold: number): void;
}

export function MapPanel({ results, result, threshold, setThreshold }: Props): JSX.Element {
  const { map, mapChoices, mapping, chooseMap } = results;
  const [wanted, setLayer] = useState<LayerName>("Mean");
  const [sample, setSample] = useState(0);
  const [[points, ellipse], setOverlays] = useState([true, false]);
  const { thresholds = [], samples = [], summary } = map?.prediction ?? {};
  const exact = useRef<HTMLInputElement>(null);
  useEffect(() => void (exact.current && (exact.current.value = String(threshold))), [threshold]);
  const name = map && hasLayer(map, wanted) ? wanted : "Mean";
  const selection = { name, sample, threshold: thresholds.indexOf(threshold ?? NaN) };
  const { value } = result.fit.summary.data;
  const look = useMemo((): Look | undefined => {
    const layer = map && layerLook(map, value, selection);
    return layer && { ...layer, points: points ? layer.points : "hidden", ellipse };
  }, [map, name, sample, threshold, points, ellipse]);

  const layerButton = (layer: LayerName): ComponentChild => {
    const disabled = !map || !hasLayer(map, layer);
    const radio = h("input", {
      type: "radio",
      name: "layer",
      checked: layer === name,
      disabled,
      onChange: () => setLayer(layer),
    });
    return h("label", null, radio, layer);
  };
  const typeThreshold = (event: Event): void => {
    const typed = numberOf(event);
    if (typed === undefined) return;
    setThreshold(typed);
    if (!thresholds.includes(typed)) chooseMap({ threshold: typed });
  };
  const slider = h(
    "div",
    { class: "field" },
    h("label", { for: "threshold" }, "Threshold"),
    h("input", {
      ...{ id: "threshold", type: "range", min: 0, max: thresholds.length - 1, value: selection.threshold },
      "aria-valuetext": String(threshold),
      onInput: (event: Event) => setThreshold(thresholds[inputOf(event).valueAsNumber]),
    }),
    h("input", {
      ref: exact,
      type: "number",
      step: "any",
      "aria-label": "Exact value",
      defaultValue: String(threshold),
      onChange: typeThreshold,
    }),
  );
  const { covariates } = result.fit.data;
  const { transform } = result.fit.summary.model;
  const fieldOnly = {
    code: "field-only",
    severity: "warning",
    message: `This is a map of the field alone${transform === "none" ? "" : `, on the ${transform} scale`}: not ${value} itself, but its departure from what the covariates explain.`,
    remedy: `To map ${value}, add a covariate table: one row for each cell of a regular grid, with its coordinates and ${covariates.map((each) => each.name).join(", ")}.`,
  } as const;

  return h(
    Fragment,
    null,
    checkNotices((summary?.checks ?? []).map((check) => (check.code === fieldOnly.code ? fieldOnly : check))),
    errorNotice(mapping.error),
    h(
      "div",
      { class: "map-panel", "data-map": map && (map.quick ? "quick" : "full") },
      map && look
        ? h(MapCanvas, {
            name: "The map",
            scene: map.scene,
            look,
            read: (site: number) => readSite(map, selection, site),
          })
        : h(
            "div",
            { class: "placeholder" },
            mapping.progress || results.fitting.progress ? "Drawing the map" : "No map",
          ),
      h(
        "div",
        { class: "map-tools" },
        h("fieldset", { class: "layers" }, h("legend", null, "Layer"), h("div", null, LAYERS.map(layerButton))),
        h(
          "p",
          { class: "hint" },
          map?.quick
            ? "A sketch, at the most probable parameters. The other layers come with the full map."
            : CAPTIONS[name],
        ),
        name === "Exceedance" && slider,
        name === "Simulation" &&
          h("button", { type: "button", onClick: () => setSample((sample + 1) % samples.length) }, "Next simulation"),
        h(
          "fieldset",
          null,
          h("legend", null, "Show"),
          checkbox("Measurements", points, (on) => setOverlays([on, ellipse])),
          checkbox("Range ellipse", ellipse, (on) => setOverlays([points, on])),
        ),
        h(
          "div",
          { class: "row" },
          (covariates.length > 0 || mapChoices.at) &&
            fileSlot("Add a covariate table", mapChoices.at, (at) => chooseMap({ at })),
          fileSlot("Clip to a boundary", mapChoices.boundary, (boundary) => chooseMap({ boundary })),
          mapping.cancelled && h("button", { type: "button", onClick: () => chooseMap({}) }, "Finish the map"),
        ),
      ),
    ),
    progressBar(mapping, "Mapping", { floating: true }),
  );
}
