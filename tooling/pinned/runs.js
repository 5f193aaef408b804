// Every command runs in a copy of fixtures/data, which holds simulated values.
const COARSE = "--max-edge 16 --outer-edge 60 --extension 50";
const EXACT = "--field exact --draws 60";
const BRIEF = "--engine laplace --draws 50";

/** A fit, and predictions from it. */
const fit = (flags, { data = "plane", at = `${data}-new`, predicting = "" } = {}) => ({
  commands: [
    `fit ${data}.csv ${flags} --out out --no-report`,
    `predict out --at ${at}.csv --exceed 3.5 --draws 12 --out predictions.csv --samples 2 ${predicting}`,
  ],
  files: ["out/fit.json", "out/loo.csv", "predictions.csv"],
});

const compare = (flags) => ({
  commands: [`compare plane.csv --value z ${flags} --out out --no-report`],
  files: ["out/compare.csv"],
});

const study = (command, ...before) => ({
  commands: [...before, `study ${command} --out study --no-report`],
  files: ["study/study.json", "study/tasks.jsonl"],
});

export const RUNS = {
  "automatic-mesh": fit("--value z --draws 60 --max-vertices 700"),
  "exact-adaptive": fit("--value z --field exact --seed 5"),
  "two-scales-mesh": fit(`--value z --scales 2 ${COARSE} --max-edge-2 30 ${BRIEF}`),
  "two-scales-exact": fit(`--value z --scales 2 --prior-2 eg --range-below-2 30 ${EXACT}`),
  isotropic: fit(`--value z --isotropic ${COARSE} --draws 60 --solver js`),
  "fixed-range": fit(`--value z --fixed range=40 ${EXACT}`),
  "fixed-anisotropy": fit(`--value z --fixed ratio=2,azimuth=60,noise=0.3 --no-intercept ${EXACT}`),
  "fixed-everything": fit(`--value z --fixed range=40,ratio=2,azimuth=60,sigma=1,noise=0.3 ${COARSE}`),
  "log-covariates": fit(`--value rain --transform log --covariates height,soil --factors soil ${EXACT}`),
  sqrt: fit(`--value rain --transform sqrt --covariates height --prior eg --loo paper ${COARSE} ${BRIEF}`),
  degrees: fit(`--value rain --transform sqrt ${COARSE} --draws 60`, { data: "degrees" }),
  "uniform-prior": fit(`--value z --prior uniform --prior-width 2 ${EXACT}`),
  "beta-prior": fit(`--value z --prior beta --fixed v1=0.2 --tail 0.1 ${EXACT}`),
  "engine-psis": fit(`--value z --engine psis ${EXACT}`),
  "engine-importance": fit(`--value z --engine importance ${EXACT}`, { predicting: "--field-only" }),
  "engine-mcmc": fit("--value z --engine mcmc --field exact --draws 400"),
  // More points than the pilot takes.
  "many-points": fit(`--value z --max-vertices 500 ${BRIEF}`, { data: "many", at: "plane-new" }),
  "given-mesh": {
    commands: [
      `mesh plane.csv ${COARSE} --out mesh.json`,
      `fit plane.csv --value z --mesh mesh.json ${BRIEF} --no-loo --out out --no-report`,
      "predict out --grid --cell 20 --draws 1 --out grid.csv",
    ],
    files: ["mesh.json", "out/fit.json", "grid.csv"],
  },
  "compare-loo": compare(`${COARSE} --draws 60`),
  "compare-folds": compare(`--models pc,isotropic --folds 3 ${EXACT}`),
  "calibration-exact": study(`calibration --truth pc,uniform --priors pc,beta --replicates 2 ${EXACT}`),
  "calibration-mesh": study("calibration --truth eg --priors pc --replicates 2 --points 8 --max-edge 2.5 --draws 60"),
  subsample: study(`subsample plane.csv --value z --sizes 15,30 --repeats 2 --models pc,isotropic ${COARSE} ${BRIEF}`),
  synthetic: study(
    `synthetic out --at plane.csv --sizes 20 --repeats 2 --models eg,isotropic ${BRIEF}`,
    `fit plane.csv --value z --covariates height ${EXACT} --out out --no-report`,
  ),
};
