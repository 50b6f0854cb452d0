import { type CommandSpec, UsageError, YES_OPTION } from "../spec.ts";

export const BOOTSTRAP_COMMAND: CommandSpec = {
  name: "bootstrap",
  summary: "Set up this account from the gsh.toml of a dotfile folder or git URL",
  details: `It checks the whole manifest, shows the plan and asks. A file in the way is backed up.
Without SOURCE it uses the current directory if that has a gsh.toml, else the last SOURCE.`,
  arguments: [{ name: "SOURCE", optional: true, complete: "folder" }],
  options: [
    YES_OPTION,
    { name: "dry-run", short: "n", summary: "Show the plan and change nothing" },
    { name: "update", summary: "Move the pins in gsh.lock to each plugin's newest commit" },
    { name: "undo", summary: "Restore what the last run replaced" },
  ],
  async run(call) {
    if (call.flag("undo") && call.flag("update")) {
      throw new UsageError("--undo cannot be used with --update");
    }
    const { bootstrap } = await import("./action.ts");
    return bootstrap(call.args[0], {
      yes: call.flag("yes"),
      dryRun: call.flag("dry-run"),
      update: call.flag("update"),
      undo: call.flag("undo"),
    });
  },
};
