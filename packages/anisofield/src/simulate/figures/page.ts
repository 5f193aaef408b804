import { createPause } from "@anisofield/core";
import { acceptDeclared, figuresOptions, requireOption } from "@anisofield/core/options";
import { page, type Report, type Section } from "@anisofield/report";
import { withWarnings } from "../../warnings";
import type { FiguresOptions } from "../types";
import { halfAngleSection, turningSections, varyingSection } from "./fields";
import { posteriorSections } from "./posteriors";
import { comparisonSection, marginalSection } from "./priors";

const PAPER_RATE = 16 * Math.PI ** 2;

export async function drawFigures(given: FiguresOptions): Promise<Report> {
  const { options, checks } = acceptDeclared(figuresOptions(), given);
  const { seed = 1, lambdaTheta = PAPER_RATE, lambdaV = PAPER_RATE, signal, onProgress } = options;
  for (const [name, rate] of Object.entries({ lambdaTheta, lambdaV })) {
    requireOption(name, rate, (value) => value >= 1e-6 && value <= 1e6, "a rate from 1e-6 to 1e6");
  }
  const pause = createPause(signal);
  const steps: (() => Promise<Section | Section[]>)[] = [
    halfAngleSection,
    () => turningSections({ seed, signal }),
    () => varyingSection({ seed, signal }),
    () => marginalSection({ lambdaTheta, lambdaV }),
    comparisonSection,
    () => posteriorSections(seed, pause),
  ];
  const sections: Section[] = [];
  for (const [done, step] of steps.entries()) {
    onProgress?.({ stage: "Drawing", done, total: steps.length });
    await pause();
    sections.push(...[await step()].flat());
  }
  const report = await page({
    kicker: "anisofield",
    title: "The model in pictures",
    lead: "One vector, v, sets the direction and the strength of a field's anisotropy. These figures show what it does, and what the priors say about it. They follow those of Llamazares-Elias, Latz and Lindgren (arXiv:2409.02331), and are computed afresh.",
    sections,
  });
  return withWarnings(report, checks);
}
