import { isCalibration, type StudyResult } from "../tables";
import { calibrationPage } from "./calibration";
import { loadPages } from "./common";
import { scorePage } from "./scores";

// The report package's own type would bring in Observable Plot's, which a Node project cannot check without the DOM's.
export interface StudyReport {
  /** One file that needs no network. */
  readonly html: string;
  readonly figures: readonly Readonly<Record<"name" | "title" | "caption" | "svg", string>>[];
}

/** The page of a finished study, and each of its figures by itself. */
export async function studyReport(study: StudyResult): Promise<StudyReport> {
  const content = await (isCalibration(study) ? calibrationPage(study) : scorePage(study));
  const { page } = await loadPages();
  return page(content);
}
