import { Fragment, h, type JSX } from "preact";
import { useState } from "preact/hooks";
import type { Engine } from "../state/engine";
import type { Result, Results } from "../state/results";
import { ComparisonSection } from "./comparison";
import { DownloadSection } from "./downloads";
import { estimates } from "./estimates";
import { MapPanel } from "./map-panel";
import { checkNotices } from "./messages";

export function ResultSection({
  engine,
  results,
  result,
}: {
  engine: Engine;
  results: Results;
  result: Result;
}): JSX.Element {
  const { fit, finding, quick } = result;
  const { checks } = fit.summary;
  // A typed threshold takes a new prediction, and until then the one before stays on show.
  const [wanted, setWanted] = useState<number[]>([]);
  const thresholds = results.map?.prediction.thresholds ?? [];
  const threshold = wanted.find((each) => thresholds.includes(each)) ?? thresholds.at(thresholds.length >> 1);
  const setThreshold = (next: number): void => setWanted([next, threshold ?? next]);
  const count = (severity: string): number => checks.filter((check) => check.severity === severity).length;
  const warnings = count("warning");
  return h(
    Fragment,
    null,
    h(
      "section",
      { "aria-label": "Finding", class: "finding" },
      h(
        "p",
        { class: "kicker" },
        h(
          "span",
          { class: quick ? "badge quick" : "badge" },
          quick ? "Quick answer" : fit.summary.model.engine === "laplace" ? "Gaussian posterior" : "Full posterior",
        ),
        quick
          ? "A Gaussian approximation, not yet checked."
          : warnings > 0
            ? h(
                "b",
                { class: "trouble" },
                `${warnings} ${warnings === 1 ? "warning" : "warnings"}: see the checks below.`,
              )
            : "No check gave a warning.",
      ),
      h("h2", { "aria-live": "polite" }, finding.headline),
      h("p", null, finding.details.join(" ")),
      h(MapPanel, { results, result, threshold, setThreshold }),
    ),
    !quick &&
      h(
        Fragment,
        null,
        h(
          "section",
          { "aria-label": "Checks" },
          h("h2", null, "Checks"),
          checkNotices(checks),
          count("ok") > 0 &&
            h(
              "details",
              { open: count("ok") === checks.length },
              h("summary", null, `${count("ok")} passed`),
              checkNotices(checks, ["ok"]),
            ),
        ),
        estimates(fit.summary),
        h(ComparisonSection, { engine, result }),
        h(DownloadSection, { engine, results, result, threshold }),
      ),
  );
}
