/** The lines of an outline of a commander program: each command, with its arguments and flags. */
export function outlineFlags(command, parents = []) {
  const path = [...parents, command.name()];
  const details = ({ mandatory, defaultValue, argChoices }) =>
    [
      mandatory ? " (required)" : "",
      argChoices ? ` (one of ${argChoices.join(", ")})` : "",
      defaultValue === undefined ? "" : ` (default ${JSON.stringify(defaultValue)})`,
    ].join("");
  const argumentLine = (argument, k) => {
    const name = argument.name() + (argument.variadic ? "..." : "");
    return `  argument ${k + 1}: ${argument.required ? `<${name}>` : `[${name}]`}${details(argument)}`;
  };
  return [
    path.join(" "),
    ...command.aliases().map((alias) => `  also called ${alias}`),
    ...command.registeredArguments.map(argumentLine),
    ...command.options.map((option) => `  ${option.flags}${details(option)}`).sort(),
    ...command.commands.flatMap((child) => outlineFlags(child, path)),
  ];
}
