// What a `gsh bootstrap` command line asks for.
import type { Bytes } from "../../os/bytes.ts";
import { exists } from "../../sources/paths.ts";
import { type Call, UsageError } from "../spec.ts";

/** Each option, and those that make no sense with it. */
const CONFLICTS = {
  undo: ["update", "prune", "check", "copy", "add", "init"],
  init: ["update", "prune", "check", "copy", "add", "host"],
  add: ["update", "prune", "check", "copy", "host"],
};

export type BootstrapOptions = ReturnType<typeof readOptions>;

export function readOptions(call: Call) {
  for (const [name, others] of Object.entries(CONFLICTS)) {
    const other = call.flag(name) && others.find(call.flag);
    if (other) throw new UsageError(`--${name} cannot be used with --${other}`);
  }
  const hosts = [...call.values("host")];
  // In `--host a b ./dots`, the last word is no host.
  const last = hosts.at(-1) ?? "";
  const isSource = hosts.length > 1 &&
    (/^(?!ssh:\/\/[^/]*$).*\//.test(last) || exists(`${last}/gsh.toml`));
  return {
    source: call.args[0] ?? (isSource ? hosts.pop() : undefined) as Bytes | undefined,
    hosts,
    add: call.values("add"),
    yes: call.flag("yes"),
    dryRun: call.flag("dry-run"),
    check: call.flag("check"),
    update: call.flag("update"),
    prune: call.flag("prune"),
    copy: call.flag("copy"),
    undo: call.flag("undo"),
    init: call.flag("init"),
  };
}
