import {
  type ArgumentSpec,
  type Branch,
  type CommandSpec,
  type OptionSpec,
  visibleCommands,
} from "./spec.ts";

const HELP_OPTION: OptionSpec = { name: "help", short: "h", summary: "Print this help" };

/** A command's options, with the one that every command has. */
export function optionsOf(spec: CommandSpec): OptionSpec[] {
  return [...spec.options ?? [], HELP_OPTION];
}

function argumentLabel({ name, choices, many, optional }: ArgumentSpec): string {
  const label = (choices?.join("|") ?? name) + (many ? "..." : "");
  return optional ? `[${label}]` : label;
}

/** As in `-o, --out DIR`. */
export function optionLabel({ name, short, value, variadic }: OptionSpec): string {
  return (short ? `-${short}, ` : "") + `--${name}` +
    (value ? ` ${value}${variadic ? "..." : ""}` : "");
}

/** The ways to call a command, one a line. */
export function usageLines({ path, spec }: Branch): string[] {
  const own = [...path, ...spec.options ? ["[OPTIONS]"] : []];
  own.push(...(spec.arguments ?? []).map(argumentLabel));
  if (!spec.commands) return [own.join(" ")];
  return [...spec.arguments ? [own.join(" ")] : [], `${path.join(" ")} COMMAND ...`];
}

function table(title: string, rows: [string, string][]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return [`${title}:`, ...rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`)].join(
    "\n",
  );
}

function optionRow(option: OptionSpec): [string, string] {
  const choices = option.choices ? ` (${option.choices.join(", ")})` : "";
  return [(option.short ? "" : "    ") + optionLabel(option), option.summary + choices];
}

export function renderHelp(branch: Branch): string {
  const { path, spec } = branch;
  const commands = visibleCommands(spec);
  const sections = [
    `Usage: ${usageLines(branch).join("\n       ")}`,
    `${spec.summary}.`,
    spec.details,
    commands.length > 0 && table("Commands", commands.map(({ name, summary }) => [name, summary])),
    table("Options", optionsOf(spec).map(optionRow)),
    commands.length > 0 && `For one command: ${path.join(" ")} COMMAND --help`,
  ];
  return sections.filter(Boolean).join("\n\n") + "\n";
}
