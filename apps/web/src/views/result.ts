import type { Check } from "@anisofield/core";
import { Fragment, h, type ComponentChild, type JSX } from "preact";
import { useState } from "preact/hooks";
import type { Inbox } from "../state/arrivals";
import type { Engine } from "../state/engine";
import type { Result, Results } from "../state/results";
import { ComparisonSection } from "./comparison";
import { DownloadSection } from "./downloads";
import { estimates } from "./estimates";
import { MapPanel } from "./map-panel";
import { checkNotices } from "./notices";
import { TotalSection } from "./totals";

interface Props {
  readonly engine: Engine;
  readonly results: Results;
  readonly result: Result;
  readonly inbox: Inbox;
}

export function ResultSection({ engine, results, result, inbox }: Props): JSX.Element {
  const { fit, finding, quick } = result;
  // A typed threshold takes a new prediction, and until then the one before stays on show.
  const [wanted, setWanted] = useState<number[]>([]);
  const thresholds = results.map?.prediction.thresholds ?? [];
  const threshold = wanted.find((each) => thresholds.includes(each)) ?? thresholds.at(thresholds.length >> 1);
  const setThreshold = (next: number): void => setWanted([next, threshold ?? next]);
  return h(
    Fragment,
    null,
    h(
      "section",
      { "aria-label": "Finding", class: "finding" },
      standing(result),
      h("h2", { "aria-live": "polite" }, finding.headline),
      h("p", null, finding.details.join(" ")),
      h(MapPanel, { results, result, inbox, threshold, setThreshold }),
    ),
    !quick &&
      h(
        Fragment,
        null,
        checksSection(fit.summary.checks),
        estimates(fit.summary),
        h(TotalSection, { engine, results, result }),
        h(ComparisonSection, { engine, result }),
        h(DownloadSection, { engine, results, result, threshold }),
      ),
  );
}

const count = (checks: readonly Check[], severity: Check["severity"]): number =>
  checks.filter((check) => check.severity === severity).length;

/** How far the result is to be trusted, in one line above it. */
function standing({ fit: { summary }, quick }: Result): ComponentChild {
  const line = (kind: string, badge: string, text: ComponentChild) =>
    h("p", { class: "kicker" }, h("span", { class: kind }, badge), text);
  if (quick) return line("badge quick", "Quick answer", "A first approximation, not yet checked.");
  const badge = summary.model.engine === "laplace" ? "Gaussian posterior" : "Full posterior";
  const warnings = count(summary.checks, "warning");
  const trouble = `${warnings} ${warnings === 1 ? "warning" : "warnings"}: see the checks below.`;
  return line("badge", badge, warnings > 0 ? h("b", { class: "trouble" }, trouble) : "The fit passed its checks.");
}

function checksSection(checks: readonly Check[]): ComponentChild {
  const passed = count(checks, "ok");
  return h(
    "section",
    { "aria-label": "Checks" },
    h("h2", null, "Checks"),
    checkNotices(checks),
    passed > 0 &&
      h(
        "details",
        { open: passed === checks.length },
        h("summary", null, `${passed} passed`),
        checkNotices(checks, ["ok"]),
      ),
  );
}
