// The manual page, made from the same command tree as `gsh --help`.
import { GSH_COMMAND } from "../lib/cli/commands.ts";
import { optionLabel, usageLines } from "../lib/cli/help.ts";
import { type Branch, branches, type CommandSpec } from "../lib/cli/spec.ts";
import { VERSION } from "../lib/version.ts";

type Entry = readonly [term: string, text: string];

const STATUSES: Entry[] = [
  ["N", "That of Quit N or exit N, else of the last statement."],
  ["1", "An error that nothing caught."],
  ["2", "A syntax or usage error."],
  ["126", "A command could not be run."],
  ["127", "A command was not found."],
  ["128+N", "A command was ended by signal N."],
];

const FILES: Entry[] = [
  ["~/.gshrc", "Run by each interactive shell."],
  ["~/vars/plugins/", "Namespaced TypeScript plugins."],
  ["~/.local/share/baz/", "baz plugins, and the loader.sh that ~/.bashrc sources."],
  ["~/.cache/gsh/", "What gsh unpacks from itself. It is made again if it is removed."],
];

/** The roff source of gsh(1). */
export function renderManual(): string {
  const [top, ...commands] = branches(GSH_COMMAND);
  return [
    `.TH GSH 1 "" "gsh ${VERSION}" "User Commands"`,
    ".SH NAME",
    `gsh, baz \\- ${escape(GSH_COMMAND.summary)}`,
    ".SH SYNOPSIS",
    ...synopsis(top),
    ".SH DESCRIPTION",
    ...paragraphs(GSH_COMMAND.details),
    ...paragraphs("Called through a link named baz, it is gsh baz."),
    ...paragraphs("For the language and the built-in commands, type help in gsh."),
    ".SH OPTIONS",
    ...options(GSH_COMMAND),
    ".SH COMMANDS",
    ...commands.flatMap(command),
    '.SH "EXIT STATUS"',
    ...list(STATUSES),
    ".SH FILES",
    ...list(FILES),
    '.SH "SEE ALSO"',
    "\\fBbash\\fR(1), \\fBreadline\\fR(3), and the pages in share/doc/gsh under the prefix.\n",
  ].join("\n");
}

function command(branch: Branch): string[] {
  const { path, spec } = branch;
  return [
    `.SS "${escape(path.join(" "))}"`,
    ...synopsis(branch),
    ...paragraphs(`${spec.summary}.`),
    ...paragraphs(spec.details),
    ...options(spec),
  ];
}

function synopsis(branch: Branch): string[] {
  return [".nf", ...usageLines(branch).map((line) => `\\fB${escape(line)}\\fR`), ".fi"];
}

function options(spec: CommandSpec): string[] {
  return list((spec.options ?? []).map((option) => [optionLabel(option), `${option.summary}.`]));
}

function list(entries: Entry[]): string[] {
  return entries.flatMap(([term, text]) => [".TP", `\\fB${escape(term)}\\fR`, escape(text)]);
}

/** A paragraph with indented lines is an example or a table, and keeps its layout. */
function paragraphs(text = ""): string[] {
  return text.split("\n\n").filter(Boolean).flatMap((paragraph) =>
    /^ /m.test(paragraph) ? [".PP", ".nf", escape(paragraph), ".fi"] : [".PP", escape(paragraph)]
  );
}

const ESCAPES: Record<string, string> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  '"': "\\(dq",
  "`": "\\(ga",
  "~": "\\(ti",
  "^": "\\(ha",
};

function escape(text: string): string {
  return text.replace(/[\\\-'"`~^]/g, (character) => ESCAPES[character]).replace(/^\./gm, "\\&.");
}
