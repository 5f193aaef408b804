// The commands with few options.
import { group, type OptionList } from "../declaration";
import { ofFit, PLUGINS } from "./fit";

export const demoOptions = (): OptionList => ({
  call: "demo",
  options: ofFit("seed", "threads", "solver", "executor", ...PLUGINS, "json", "svg", {
    name: "out",
    help: "where to write the data, the fit and its report",
    default: "anisofield-demo",
    preset: true,
  }),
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
