// The commands with few options.
import { group, type OptionList } from "../declaration";
import { count } from "../limits";
import { VERBOSE } from "./analysis";
import { ofFit, PLUGINS } from "./fit";

export const demoOptions = (): OptionList => ({
  call: "demo",
  options: [
    ...ofFit("seed", "threads", "solver", "executor", ...PLUGINS, "json", "svg", {
      name: "out",
      help: "where to write the data, the fit and its report",
      default: "anisofield-demo",
      preset: true,
    }),
    VERBOSE,
  ],
});

/** The Monte Carlo error of a mean is then 3% of the posterior SD, which is about the fit's own. */
export const DEFAULT_DRAWS = 1000;

export const drawsOptions = (): OptionList => ({
  call: "draws",
  options: group(
    "Options",
    ofFit(
      { name: "draws", help: "how many equally weighted draws", default: DEFAULT_DRAWS, limit: count(1, 100_000) },
      { name: "seed", default: "the fit's" },
      "config",
      "json",
      { name: "out", placeholder: "file", help: "a .csv file", default: "CSV on stdout" },
    ),
  ),
});

export const pluginsOptions = (): OptionList => ({
  call: "listPlugins",
  options: group("Options", ofFit(...PLUGINS, "plugins", { name: "json", help: "print the list as JSON" })),
});

export const workerOptions = (): OptionList => ({
  call: "worker",
  options: group("Options", [
    {
      name: "redis",
      type: "text",
      placeholder: "url",
      help: "redis://[:PASSWORD@]HOST[:PORT] (required)",
      variable: "ANISOFIELD_REDIS_URL",
    },
    ...ofFit({ name: "threads", help: "tasks at a time" }, ...PLUGINS),
  ]),
});
