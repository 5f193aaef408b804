import { createCheck, option, say, type Check } from "@anisofield/core";
import { responseOf, type Fit } from "@anisofield/pipeline";
import { Fragment, h, type ComponentChild, type JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { MapCanvas } from "../map/canvas";
import { hasLayer, layerLook, LAYERS, type LayerName } from "../map/layers";
import { readSite } from "../map/readout";
import type { Look, Scene } from "../map/scene";
import type { Inbox } from "../state/arrivals";
import type { Result, Results } from "../state/results";
import { button, checkbox, hint } from "./controls";
import { mapInputs } from "./map-inputs";
import { checkNotices, errorNotice } from "./notices";
import { progressBar } from "./progress";
import { ThresholdField } from "./threshold";
import { timeSlider } from "./time-slider";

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
  readonly inbox: Inbox;
  readonly threshold?: number;
  setThreshold(threshold: number): void;
}

export function MapPanel({ results, result, inbox, threshold, setThreshold }: Props): JSX.Element {
  const { map, mapping, chooseMap } = results;
  const [wanted, setLayer] = useState<LayerName>("Mean");
  const [sample, setSample] = useState(0);
  const [shown, setShown] = useState<{ points?: boolean; ellipses?: boolean; time?: number | string }>({});
  // A field of ellipses is the finding of its fit, and points would crowd it.
  const several = (map?.scene.ellipses?.rings.length ?? 0) > 1;
  const { points = !several, ellipses = several } = shown;
  const { thresholds = [], samples = [], summary, times } = map?.prediction ?? {};
  // The latest time is on show until another is chosen.
  const time =
    times &&
    (times.values.includes(shown.time ?? NaN) ? times.values.indexOf(shown.time ?? NaN) : times.values.length - 1);
  const name = map && hasLayer(map, wanted) ? wanted : "Mean";
  const selection = { name, sample, threshold: thresholds.indexOf(threshold ?? NaN) };
  const look = useMemo((): Look | undefined => {
    const layer = map && layerLook(map, selection);
    return layer && { ...layer, points: points ? layer.points : "hidden", ellipses, time };
  }, [map, name, sample, threshold, points, ellipses, time]);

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
  const chooseThreshold = (next: number): void => {
    setThreshold(next);
    if (!thresholds.includes(next)) chooseMap({ threshold: next });
  };
  const symbols = map && look && symbolsOf(map.scene, look);
  const working = mapping.progress ?? results.fitting.progress;

  return h(
    Fragment,
    null,
    checkNotices(
      (summary?.checks ?? []).map((check) => (check.code === "field-only" ? fieldOnly(result.fit) : check)),
      undefined,
      "map",
    ),
    errorNotice(mapping.error, "map"),
    h(
      "div",
      { class: "map-panel", "data-map": map && (map.quick ? "quick" : "full") },
      h(
        "div",
        null,
        times && timeSlider(times, time ?? 0, (next) => setShown({ ...shown, time: times.values[next] })),
        map && look
          ? h(MapCanvas, {
              name: "The map",
              scene: map.scene,
              look,
              read: (site: number) => readSite(map, selection, site),
            })
          : h("div", { class: "placeholder" }, working ? "Drawing the map" : "No map is drawn."),
        ellipses && map?.scene.ellipses && hint(map.scene.ellipses.caption),
      ),
      h(
        "div",
        { class: "map-tools" },
        h("fieldset", { class: "layers" }, h("legend", null, "Layer"), h("div", null, LAYERS.map(layerButton))),
        hint(
          map?.quick
            ? "A sketch, at the most probable parameters. The other layers come with the full map."
            : CAPTIONS[name],
        ),
        symbols && hint(symbols),
        name === "Exceedance" && h(ThresholdField, { thresholds, threshold, onChange: chooseThreshold }),
        name === "Simulation" && button("Next simulation", () => setSample((sample + 1) % samples.length)),
        h(
          "fieldset",
          null,
          h("legend", null, "Show"),
          checkbox("Measurements", points, (on) => setShown({ ...shown, points: on })),
          checkbox(several ? "Range ellipses" : "Range ellipse", ellipses, (on) =>
            setShown({ ...shown, ellipses: on }),
          ),
        ),
        mapping.cancelled && button("Finish the map", () => chooseMap({})),
      ),
    ),
    mapInputs(results, result, inbox),
    progressBar(mapping, "Mapping", { floating: true }),
  );
}

function symbolsOf({ values, limits }: Scene, { points, colouring }: Look): string {
  const zeros = points === "coloured" && colouring?.log && values.includes(0);
  const limited = points !== "hidden" && limits && Array.from(limits).some(Boolean);
  return `${zeros ? "White dots are zeros. " : ""}${limited ? "A triangle is a limit, and points to where the value lies." : ""}`;
}

/** The library's check, told in the page's terms. */
function fieldOnly({ data, summary }: Fit): Check {
  const { value } = summary.data;
  const { scale: name } = responseOf(summary);
  const scale = name ? `, on the ${name} scale` : "";
  const names = data.covariates.map(({ name }) => name).join(", ");
  return createCheck(
    "warning",
    "field-only",
    `This is a map of the field alone${scale}: not ${value} itself, but its departure from what the covariates explain.`,
    say`To map ${value}, the page needs ${names} in every cell. ${option("raster")} for each, or ${option("at")} with a column for each.`,
  );
}
