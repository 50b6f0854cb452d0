import { type CommandSpec, YES_OPTION } from "../spec.ts";

export const UPDATE_COMMAND: CommandSpec = {
  name: "update",
  summary: "Apply a new or edited ~/vars/profile.gsh to the context",
  details: `It shows the changes, offers to save unsaved definitions, asks, and takes a backup.
An edited profile is never replaced. Other shells may stay open.`,
  options: [
    YES_OPTION,
    { name: "dry-run", short: "n", summary: "Show the changes and make none" },
    { name: "rollback", summary: "Go back to the backup that the last update took" },
  ],
  async run(call) {
    const { update } = await import("./action.ts");
    return update({
      yes: call.flag("yes"),
      dryRun: call.flag("dry-run"),
      rollback: call.flag("rollback"),
    });
  },
};
