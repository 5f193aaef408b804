// The text of docs/options.md, from the declarations in `@anisofield/core/options`.
import { format } from "prettier";

const COMMANDS = {
  fit: "fitOptions",
  compare: "compareOptions",
  predict: "predictOptions",
  total: "totalOptions",
  report: "reportOptions",
  draws: "drawsOptions",
  mesh: "meshOptions",
  simulate: "simulateOptions",
  figures: "figuresOptions",
  "study calibration": "calibrationOptions",
  "study subsample": "subsampleOptions",
  "study synthetic": "syntheticOptions",
  worker: "workerOptions",
  demo: "demoOptions",
  plugins: "pluginsOptions",
};
const WITHOUT_CALL = ["worker", "demo"];

const INTRODUCTION = `# Options

<!-- Written by \`pnpm docs:options\` from packages/core/src/options/lists. Make changes there. -->

Each option is a flag of the [command line](command-line.md), a key of its configuration file, and an option of the
[library](library.md). A dash marks an option that only one of them has. In the library, paths and the options for
threads and plugin modules need \`anisofield/node\`.`;

const code = (text) => `\`${text}\``;
const plain = (text) => String(text ?? "").replace(/[|*_<[]/g, "\\$&");

/** A row for each flag of an option, or one row if it has none. */
function rowsOf(declaration, flags, hasCall) {
  const { name, only, help } = declaration;
  return (flags.length > 0 ? flags : [{ help, default: declaration.default }]).map((flag) => [
    flag.usage ? code(flag.usage) : "–",
    only === "command" || !hasCall ? "–" : code(flag.negates ? `${name}: false` : name),
    plain(flag.help),
    plain(flag.default),
  ]);
}

function table(rows) {
  const head = ["Flag", "In the library", "Meaning", "Default"];
  return [head, head.map(() => "-"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Options that mean what they do in a fit are named, not repeated. */
function section(command, declared) {
  const { call, options } = declared[COMMANDS[command]]();
  const hasCall = !WITHOUT_CALL.includes(command);
  const rows = (each) => rowsOf(each, declared.flagsOf(each), hasCall);
  const ofFit = new Set(command === "fit" ? [] : declared.fitOptions().options.flatMap(rows).map(String));
  const isShared = (row) => ofFit.has(String(row));
  const shared = options.flatMap(rows).filter(isShared);
  const groups = [...new Set(options.map(({ group }) => group))]
    .map((heading) => [heading, options.flatMap((each) => (each.group === heading ? rows(each) : []))])
    .map(([heading, all]) => [heading, all.filter((row) => !isShared(row))])
    .filter(([, own]) => own.length > 0);
  const names = shared.map(([flag, name]) => (flag === "–" ? name : flag.replace(/ [<[].*/, "`")));
  return [
    `## ${command}`,
    ...(hasCall && call !== command ? [`The library's call is ${code(call)}.`] : []),
    ...groups.flatMap(([heading, own]) => [...(groups.length > 1 ? [`### ${heading}`] : []), table(own)]),
    ...(names.length > 0 ? [`It shares these with [fit](#fit): ${names.join(", ")}.`] : []),
  ];
}

/** Takes the module, so that a test can give the sources and a script the build. */
export function optionsPage(declared) {
  const parts = [INTRODUCTION, ...Object.keys(COMMANDS).flatMap((command) => section(command, declared))];
  return format(parts.join("\n\n"), { parser: "markdown", printWidth: 120 });
}
