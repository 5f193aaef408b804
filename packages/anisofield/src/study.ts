export { studyReport } from "@anisofield/study";
export type { CalibrationStudy, CalibrationSummary, ScoreStudy, ScoreSummary, StudyResult } from "@anisofield/study";
export { calibrationStudy, subsampleStudy, syntheticStudy } from "./node/study/calls";
export type { CalibrationOptions, SubsampleOptions, SyntheticOptions } from "./node/study/calls";
export { workerJobs } from "./node/study/jobs";
export { writeStudy } from "./node/study/outputs";
