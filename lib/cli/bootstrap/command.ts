import { type CommandSpec, YES_OPTION } from "../spec.ts";

export const BOOTSTRAP_COMMAND: CommandSpec = {
  name: "bootstrap",
  summary: "Set up this account from the gsh.toml of a dotfile folder or git URL",
  details: `It checks the whole manifest, shows the plan and asks. A file in the way is backed up.
Without SOURCE it uses the current directory if that has a gsh.toml, else the last SOURCE.`,
  arguments: [{ name: "SOURCE", optional: true, complete: "folder" }],
  options: [
    YES_OPTION,
    { name: "dry-run", short: "n", summary: "Show the plan and change nothing" },
    { name: "check", summary: "Show what differs, and succeed only if nothing does" },
    { name: "init", summary: "Write a gsh.toml for the folder as it is" },
    {
      name: "add",
      value: "PATH",
      variadic: true,
      complete: "file",
      summary: "Move files into the dotfile folder, and link them",
    },
    { name: "prune", summary: "Also remove what gsh put in place and is no longer named" },
    { name: "update", summary: "Move the pins in gsh.lock to each plugin's newest commit" },
    { name: "host", value: "HOST", variadic: true, summary: "Do it on these machines, over ssh" },
    { name: "copy", summary: "Link to gsh's own copy of the folder, and not to the folder" },
    { name: "undo", summary: "Restore what the last run replaced" },
  ],
  async run(call) {
    return (await import("./action.ts")).bootstrap(call);
  },
};
