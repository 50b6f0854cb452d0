// The commands of baz that only tell.
import { BAZ_VERSION } from "../../bash/loader.ts";
import { describeFault, printable } from "../../bash/plugin.ts";
import { bashrcHasLoader } from "../../baz/bashrc.ts";
import { checkPlugin } from "../../baz/check.ts";
import { describePlugin } from "../../baz/describe.ts";
import { findClashes, loadingTimes } from "../../baz/doctor.ts";
import { Repository } from "../../baz/git.ts";
import { findInstalled, type Installed, installedPlugins } from "../../baz/installed.ts";
import { exists, loaderPath } from "../../baz/layout.ts";
import { currentLoader } from "../../baz/loader_file.ts";
import { failure, inParallel, type Manager, type Outcome } from "../../baz/manager.ts";
import { readIndex, versionOf } from "../../baz/plugin_index.ts";
import { fetchSource, readFetched, requirePluginFolder, sourceOf } from "../../baz/fetch.ts";
import { Transaction } from "../../baz/transaction.ts";
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import { readExposed } from "../../plugins/exposed_list.ts";
import { VERSION } from "../../version.ts";
import { managerFor, statusOf } from "./dialog.ts";
import { printLines } from "../output.ts";
import type { Call } from "../spec.ts";

/** Lines with their columns aligned. */
function table(rows: readonly Bytes[][]): Bytes[] {
  const cells = rows.map((row) => row.map(printable));
  const width = (cell: Bytes) => toText(cell).length;
  const widths = cells[0]?.map((_, i) => Math.max(...cells.map((row) => width(row[i]))));
  return cells.map((row) =>
    row.map((cell, i) => widths[i] ? cell + " ".repeat(widths[i] - width(cell) + 2) : "")
      .join("").replace(/ +$/, "")
  );
}

export async function version(call: Call): Promise<void> {
  await managerFor(call);
  printLines([`v${BAZ_VERSION} (gsh ${VERSION})`]);
}

async function provenance({ settings }: Manager, { root, method, origin }: Installed) {
  if (method !== "git") return { origin, pin: undefined, commit: undefined };
  const clone = new Repository(root, settings);
  const [url, pin, commit] = await Promise.all([clone.url(), clone.pin(), clone.commit()]);
  return { origin: url, pin, commit };
}

async function toJson(manager: Manager, plugin: Installed): Promise<object> {
  const { name, enabled, method, root, index } = plugin;
  return {
    name,
    version: index?.variables.get("BAZP_VER"),
    enabled,
    method,
    ...await provenance(manager, plugin),
    description: index?.variables.get("BAZP_DESCRIPTION"),
    author: index?.variables.get("BAZP_AUTHOR"),
    license: index?.variables.get("BAZP_LICENSE"),
    path: root,
  };
}

export async function list(call: Call): Promise<void> {
  const manager = await managerFor(call);
  const plugins = installedPlugins();
  if (call.flag("json")) {
    const objects = await inParallel(manager, plugins, (plugin) => toJson(manager, plugin));
    const asText = (_: string, value: unknown) =>
      typeof value === "string" ? toText(value) : value ?? null;
    return printLines([fromText(JSON.stringify(objects, asText, 2))]);
  }
  if (plugins.length === 0) manager.dialog.log("No plugin is installed");
  printLines(table(plugins.map(({ name, enabled, method, index }) => [
    enabled ? name : `${name} [DISABLED]`,
    versionOf(index),
    method ?? "",
    index ? index.variables.get("BAZP_DESCRIPTION") ?? "" : "(its baz.env cannot be read)",
  ])));
}

async function describe(
  manager: Manager,
  kind: "exist" | "local" | "git",
  word: Bytes,
): Promise<Bytes[]> {
  if (kind === "exist") {
    const plugin = findInstalled(word);
    return describePlugin(plugin.root, readIndex(plugin.root), {
      installed: plugin.method,
      ...await provenance(manager, plugin),
      disabled: plugin.enabled ? "no" : "yes",
    });
  }
  if (kind === "local") {
    requirePluginFolder(word);
    return describePlugin(word, readIndex(word));
  }
  await using scratch = await Transaction.begin();
  await fetchSource(manager, sourceOf(kind, word), scratch.staged);
  return describePlugin(scratch.staged, readFetched(scratch.staged, word, readIndex));
}

export async function info(kind: "exist" | "local" | "git", call: Call): Promise<number> {
  const manager = await managerFor(call);
  const failures: Outcome[] = [];
  for (const [i, word] of call.args.entries()) {
    try {
      printLines([...i > failures.length ? [""] : [], ...await describe(manager, kind, word)]);
    } catch (error) {
      failures.push(failure(word, error));
    }
  }
  return statusOf(failures);
}

export async function check(call: Call): Promise<number> {
  const { dialog } = await managerFor(call);
  let status = 0;
  for (const folder of call.args) {
    const { faults, remarks } = await checkPlugin(folder.replace(/(?<=.)\/+$/, ""));
    printLines([...faults, ...remarks.map((remark) => `note: ${remark}`)]);
    if (faults.length > 0) status = 1;
    else dialog.log(`${folder}: no faults`);
  }
  return status;
}

function section(title: string, lines: readonly Bytes[]): Bytes[] {
  return lines.length > 0 ? [`${title}:`, ...lines.map((line) => `  ${line}`)] : [];
}

export async function doctor(call: Call): Promise<void> {
  await managerFor(call);
  const { plugins } = await currentLoader();
  const times = await loadingTimes(plugins);
  const exposed = readExposed().map(({ name }) => name);
  const clashes = findClashes(plugins, exposed).map((
    { name, definitions },
  ) => [name, definitions.join(", ")]);
  const cost = (i: number) => i < times.length ? `${times[i].toFixed(2)} ms` : "not reached";
  const costs = plugins.map(({ name }, i) => [name, cost(i)]);
  const isSetUp = exists(loaderPath()) && bashrcHasLoader();
  printLines([
    ...isSetUp ? [] : ["~/.bashrc does not load the plugins. Run: gsh baz setup --bashrc"],
    ...section("Skipped files", plugins.flatMap(({ faults }) => faults.map(describeFault))),
    ...clashes.length > 0 ? [] : ["No name is defined by two plugins."],
    ...section("Names that several plugins define, in the order of loading", table(clashes)),
    ...section("Time to load", table(costs)),
  ]);
}
