// The commands of baz that change something.
import { bashrcLines, bashrcPath, isLoaderSetUp } from "../../baz/bashrc.ts";
import * as baz from "../../baz/index.ts";
import { loaderPath } from "../../baz/layout.ts";
import { LIST_OPTIONS } from "../../baz/options.ts";
import { scaffold } from "../../baz/scaffold.ts";
import { inTurn } from "../../sources/manager.ts";
import { exists } from "../../sources/paths.ts";
import { sourceOf } from "../../sources/source.ts";
import { statusOf, updateRequests } from "../outcomes.ts";
import { printLines } from "../output.ts";
import { unknownCommand } from "../parse.ts";
import { type Call, type CommandSpec, UsageError } from "../spec.ts";
import { managerFor } from "./dialog.ts";

export async function setup(call: Call): Promise<void> {
  const { dialog } = await managerFor(call);
  await baz.setup();
  if (!call.flag("bashrc")) {
    // All of it is bash, so that it can be appended as it is.
    dialog.log("# The loader is written. Add these lines to ~/.bashrc, or run: baz setup --bashrc");
    printLines(bashrcLines());
  } else if (baz.addToBashrc()) dialog.log(`Added the loader's lines to ${bashrcPath()}`);
  else dialog.log(`${bashrcPath()} already has the loader's lines`);
}

export async function unsetup(call: Call): Promise<void> {
  await baz.unsetup(await managerFor(call));
}

export async function upgrade(call: Call): Promise<void> {
  const { dialog } = await managerFor(call);
  await baz.setup();
  dialog.log(`Rewrote ${loaderPath()}`);
}

/** Those that are given. An empty value gives an empty list. */
function loadOptions(call: Call): Partial<baz.LoadOptions> {
  const options = Object.fromEntries(
    LIST_OPTIONS.filter(call.flag).map((name) => {
      const words = call.values(name).flatMap((value) => name === "use" ? value : value.split(","));
      return [name, words.filter(Boolean)];
    }),
  );
  try {
    baz.checkOptions(options);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
  return options;
}

/** `install` with no method, or with one that follows an option's value. */
export function installAny(spec: CommandSpec, call: Call): Promise<number> {
  const [first, ...args] = call.args;
  if (first === "local" || first === "git") {
    if (args.length === 0) throw new UsageError("missing required argument 'SOURCE'");
    return install(first, { ...call, args });
  }
  if (!/[/:#]/.test(first) && !exists(first)) throw unknownCommand(spec, first);
  return install(undefined, call);
}

export async function install(
  method: baz.Source["method"] | undefined,
  call: Call,
): Promise<number> {
  const options = loadOptions(call);
  const manager = await managerFor(call);
  const sources = call.args.map((word) => sourceOf(word, method));
  const outcomes = await baz.install(manager, sources, options);
  if (!isLoaderSetUp() && outcomes.some(({ changed }) => changed)) {
    manager.dialog.log("For bash to load plugins, run: gsh baz setup --bashrc");
  }
  return statusOf(outcomes);
}

export async function uninstall(call: Call): Promise<number> {
  const options = { hooks: !call.flag("skip-hooks") };
  return statusOf(await baz.uninstall(await managerFor(call), call.args, options));
}

export async function update(call: Call): Promise<number> {
  const manager = await managerFor(call);
  const outcomes = await baz.update(manager, updateRequests(call, baz.STORE));
  if (outcomes.length === 0) manager.dialog.log("There is no plugin to update");
  return statusOf(outcomes);
}

export async function rollback(call: Call): Promise<number> {
  const manager = await managerFor(call);
  return statusOf(await inTurn(call.args, (name) => baz.rollback(manager, name)));
}

export async function configure(call: Call): Promise<void> {
  const options = loadOptions(call);
  if (Object.keys(options).length === 0) throw new UsageError("give --use, --after or --lazy");
  await baz.configure(await managerFor(call), call.args[0], options);
}

export async function setEnabled(enabled: boolean, call: Call): Promise<void> {
  await baz.setEnabled(await managerFor(call), call.args, enabled);
}

export async function create(call: Call): Promise<void> {
  const { dialog } = await managerFor(call);
  const [folder] = call.args;
  scaffold(folder);
  dialog.log(`Made ${folder}. To install it, run: gsh baz install local ${folder}`);
}
