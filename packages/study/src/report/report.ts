import type { Report } from "@anisofield/report";
import { isCalibration, type StudyResult } from "../tables";
import { calibrationPage } from "./calibration";
import { loadPages } from "./common";
import { scorePage } from "./scores";

/** The page of a finished study, and each of its figures by itself. */
export async function studyReport(study: StudyResult): Promise<Report> {
  const content = await (isCalibration(study) ? calibrationPage(study) : scorePage(study));
  const { page } = await loadPages();
  return page(content);
}
