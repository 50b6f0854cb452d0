import type { CommandSpec } from "../spec.ts";

export const CHECK_COMMAND: CommandSpec = {
  name: "check",
  summary: "Report the errors and likely mistakes in scripts without running them",
  details: "The status is 2 after an error, 1 if a file cannot be read, and otherwise 0.\n" +
    'A comment that says "check: ignore" silences the warnings of its line.',
  arguments: [{ name: "FILE", many: true, complete: "file" }],
  options: [
    { name: "strict", summary: "End with status 1 after a warning" },
    { name: "json", summary: "Print the findings as JSON on standard output" },
  ],
  run: async (call) =>
    (await import("./action.ts")).checkFiles(call.args, {
      strict: call.flag("strict"),
      json: call.flag("json"),
    }),
};
