/** The first arguments that name a subcommand. Kept apart, so that a script's start loads no more. */
export const SUBCOMMANDS: ReadonlySet<string> = new Set([
  "baz",
  "bootstrap",
  "check",
  "compile",
  "completions",
  "expose",
  "generate",
  "help",
  "plugin",
  "run",
  "update",
  "var",
]);
