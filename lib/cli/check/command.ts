import type { CommandSpec } from "../spec.ts";

export const CHECK_COMMAND: CommandSpec = {
  name: "check",
  summary: "Report the errors in scripts without running them",
  arguments: [{ name: "FILE", many: true, complete: "file" }],
  run: async ({ args }) => (await import("./action.ts")).checkFiles(args),
};
