import type { Prediction } from "anisofield";
import { h, type ComponentChild, type JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { commandsFor } from "../command";
import { save } from "../save";
import type { Engine } from "../state/engine";
import type { Result, Results } from "../state/results";
import { useTask } from "../state/task";
import type { Download } from "../worker/downloads";
import { button } from "./controls";
import { errorNotice } from "./notices";
import { progressBar } from "./progress";

interface Props {
  readonly engine: Engine;
  readonly results: Results;
  readonly result: Result;
  readonly threshold?: number;
}

/** Files hold the threshold on show, not every stop of the slider. */
function withThreshold(prediction: Prediction, threshold?: number): Prediction {
  const { thresholds, exceedance } = prediction;
  const chosen = (_: unknown, k: number): boolean => thresholds[k] === threshold;
  return { ...prediction, thresholds: thresholds.filter(chosen), exceedance: exceedance.filter(chosen) };
}

export function DownloadSection({
  engine,
  results: { map, mapChoices },
  result: { fit, origin },
  threshold,
}: Props): JSX.Element {
  const task = useTask();
  const block = useRef<HTMLPreElement>(null);
  const [copied, setCopied] = useState<{ text: string; message: string }>();
  const prediction = map && !map.quick ? withThreshold(map.prediction, threshold) : undefined;
  const commands = commandsFor(
    origin,
    { ...mapChoices, cell: prediction ? map?.cell : mapChoices.cell, threshold },
    prediction?.samples.length,
  );
  const card = (title: string, hint: string, download?: Download): ComponentChild => {
    const onClick = (): void =>
      download && task.start(download.name, async (work) => save(await engine.call("downloadFile", download, work)));
    return button([h("b", null, title), " ", h("span", null, hint)], onClick, { disabled: !download });
  };
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(commands);
      setCopied({ text: commands, message: "Copied." });
    } catch {
      // A page served without https has no clipboard.
      if (block.current) getSelection()?.selectAllChildren(block.current);
      setCopied({ text: commands, message: "Selected: copy it with the keyboard." });
    }
  }

  return h(
    "section",
    { "aria-label": "Downloads" },
    h("h2", null, "Take it with you"),
    h(
      "div",
      { class: "downloads" },
      card("Report", "One page with every figure", { name: "report.html", fit, choices: mapChoices }),
      card("Rasters", "A GeoTIFF for each layer, zipped", prediction && { name: "rasters.zip", prediction }),
      card("Map as CSV", "One row for each cell", prediction && { name: "map.csv", prediction }),
      fit.loo && card("Leave-one-out", "Each point, as the others predict it", { name: "loo.csv", fit }),
      card("fit.json", "The fit and its data, to open later", { name: "fit.json", fit }),
    ),
    progressBar(task, "Preparing"),
    errorNotice(task.error),
    h("h3", null, "The same on the command line"),
    h("pre", { ref: block, tabIndex: 0, role: "group", "aria-label": "Commands" }, commands),
    h(
      "div",
      { class: "row" },
      button("Copy the commands", copy),
      h("span", { class: "hint", role: "status" }, copied?.text === commands && copied.message),
    ),
  );
}
