// The commands of baz that change something.
import { BASHRC_LINES, bashrcPath } from "../../baz/bashrc.ts";
import { splitRef } from "../../baz/git.ts";
import * as baz from "../../baz/index.ts";
import { loaderPath } from "../../baz/layout.ts";
import { failure } from "../../baz/manager.ts";
import { scaffold } from "../../baz/scaffold.ts";
import { sourceOf } from "../../baz/fetch.ts";
import { getEnv } from "../../os/environment.ts";
import { managerFor, statusOf } from "./dialog.ts";
import { printLines } from "../output.ts";
import type { Call } from "../spec.ts";

export async function setup(call: Call): Promise<void> {
  const { dialog } = await managerFor(call);
  await baz.setup();
  if (!call.flag("bashrc")) {
    // All of it is bash, so that it can be appended as it is.
    dialog.log("# The loader is written. Add these lines to ~/.bashrc, or run: baz setup --bashrc");
    printLines(BASHRC_LINES);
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

export async function install(method: baz.Source["method"], call: Call): Promise<number> {
  const manager = await managerFor(call);
  const outcomes = await baz.install(manager, call.args.map((word) => sourceOf(method, word)));
  const isLoaded = getEnv("BAZ_LOADER_VERSION") !== undefined || baz.bashrcHasLoader();
  if (!isLoaded && outcomes.some(({ changed }) => changed)) {
    manager.dialog.log("For bash to load plugins, run: gsh baz setup --bashrc");
  }
  return statusOf(outcomes);
}

export async function uninstall(call: Call): Promise<number> {
  const options = { hooks: !call.flag("skip-hooks") };
  return statusOf(await baz.uninstall(await managerFor(call), call.args, options));
}

export async function update(call: Call): Promise<number> {
  const requests = [...new Set(call.args)].map(splitRef).map(([name, ref]) => ({ name, ref }));
  const manager = await managerFor(call);
  const outcomes = await baz.update(manager, requests.length > 0 ? requests : undefined);
  if (outcomes.length === 0) manager.dialog.log("There is no plugin to update");
  return statusOf(outcomes);
}

export async function rollback(call: Call): Promise<number> {
  const manager = await managerFor(call);
  const outcomes: baz.Outcome[] = [];
  for (const name of call.args) {
    outcomes.push(await baz.rollback(manager, name).catch((error) => failure(name, error)));
  }
  return statusOf(outcomes);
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
