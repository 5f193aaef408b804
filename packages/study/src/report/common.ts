import { flagOf } from "@anisofield/core";
import type { PageOptions, Section } from "@anisofield/report";
import type { StudyResult } from "../tables";

/** A figure of this width takes a whole row of the page. */
export const WIDE = 900;

export const LABELS: readonly string[] = ["log κ", "v1", "v2", "log sigma", "log noise"];

/** The plotting library takes a while to load, and workers never draw. */
export const loadPages = (): Promise<typeof import("@anisofield/report")> => import("@anisofield/report");

export function failureSection({ fits }: StudyResult): Section[] {
  const counts = new Map<string, number>();
  for (const { error } of fits) if (error !== null) counts.set(error, (counts.get(error) ?? 0) + 1);
  if (counts.size === 0) return [];
  const rows = [...counts].sort((a, b) => b[1] - a[1]).map(([cause, count]) => [cause, String(count)]);
  return [
    {
      title: "Failed fits",
      text: "These are in no average and no figure. If they failed for being hard, the rest look better than they should. fits.csv lists each one.",
      tables: [{ columns: ["Cause", "Fits"], rows: rows.slice(0, 20), prose: true }],
    },
  ];
}

export function countFacts({ fits, summary }: StudyResult): PageOptions["facts"] {
  const twice = summary.study !== "calibration" && summary.settings.loo.length > 1;
  const note = twice ? "counted once for each form of leave-one-out" : undefined;
  return [
    { label: "Fits", value: fits.length.toLocaleString("en"), note },
    { label: "Failed", value: fits.filter(({ error }) => error !== null).length.toLocaleString("en") },
  ];
}

export function settingsSection({ summary }: StudyResult): Section {
  const show = (value: unknown): string =>
    Array.isArray(value) ? value.join(", ") : typeof value === "object" ? JSON.stringify(value) : String(value);
  const rows = Object.entries(summary.settings)
    .filter(([, value]) => value !== undefined && !String(value).startsWith("sha256:"))
    .map(([name, value]) => [flagOf(name), show(value)]);
  return { title: "Settings", tables: [{ columns: ["Option", "Value"], rows, prose: true }] };
}
