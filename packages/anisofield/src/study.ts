export { studyReport } from "@anisofield/study";
export type { CalibrationStudy, CalibrationSummary, ScoreStudy, ScoreSummary, StudyResult } from "@anisofield/study";
export { calibrationStudy, subsampleStudy, syntheticStudy } from "./study/calls";
export type { CalibrationOptions, SubsampleOptions, SyntheticOptions } from "./study/calls";
export { workerJobs } from "./study/jobs";
export { writeStudy } from "./study/outputs";
