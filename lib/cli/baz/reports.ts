// The commands of baz that only tell.
import { BAZ_VERSION } from "../../bash/loader.ts";
import { describeFault, printable } from "../../bash/plugin.ts";
import { bashrcHasLoader } from "../../baz/bashrc.ts";
import { checkPlugin } from "../../baz/check.ts";
import { describePlugin } from "../../baz/describe.ts";
import { findClashes, tryLoading } from "../../baz/doctor.ts";
import { Repository } from "../../sources/git.ts";
import { findInstalled, type Installed, installedPlugins } from "../../baz/installed.ts";
import { loaderPath, STORE } from "../../baz/layout.ts";
import { currentLoader } from "../../baz/loader_file.ts";
import type { Manager } from "../../baz/manager.ts";
import { readIndex, versionOf } from "../../baz/plugin_index.ts";
import { Transaction } from "../../sources/transaction.ts";
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import { readExposed } from "../../plugins/exposed_list.ts";
import { VERSION } from "../../version.ts";
import { managerFor } from "./dialog.ts";
import { printLines } from "../output.ts";
import type { Call } from "../spec.ts";
import { exists } from "../../sources/paths.ts";
import { failure, inParallel, type Outcome } from "../../sources/manager.ts";
import { fetchSource, noteRevision } from "../../sources/fetch.ts";
import { sourceOf } from "../../sources/source.ts";
import { fetchedIndex } from "../../baz/admit.ts";
import { LIST_OPTIONS, NO_OPTIONS } from "../../baz/options.ts";
import { statusOf } from "../outcomes.ts";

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
  const { name, enabled, method, root, index, options } = plugin;
  const given = LIST_OPTIONS.filter((key) => options[key].length > 0);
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
    ...Object.fromEntries(given.map((key) => [key, options[key]])),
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
    return describePlugin(plugin.root, readIndex(plugin.root), plugin.options, {
      installed: plugin.method,
      ...await provenance(manager, plugin),
      disabled: plugin.enabled ? "no" : "yes",
    });
  }
  if (kind === "local") {
    return describePlugin(word, fetchedIndex(word, word), NO_OPTIONS);
  }
  await using scratch = await Transaction.begin(STORE);
  const [{ staged }, source] = [scratch, sourceOf(word, kind)];
  await fetchSource(manager, source, staged);
  await noteRevision(manager, staged, kind);
  return describePlugin(staged, fetchedIndex(staged, source.location), NO_OPTIONS);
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
  const trials = await tryLoading(plugins);
  const exposed = readExposed().map(({ name }) => name);
  const clashes = findClashes(plugins, exposed).map((
    { name, definitions },
  ) => [name, definitions.join(", ")]);
  const costs = trials.map(({ name, milliseconds }, i) => [
    name,
    milliseconds === undefined ? "not reached" : `${milliseconds.toFixed(2)} ms`,
    plugins[i].lazy.length > 0 ? "at its first use" : "",
  ]);
  const troubles = trials.flatMap(({ name, troubles }) =>
    troubles.map((line) => `${name}: ${line}`)
  );
  const missing = plugins.flatMap(({ name, after }) =>
    after.filter((other) => !plugins.some(({ name }) => name === other))
      .map((other) => printable(`${name}: it is to load after ${other}, which is not loaded`))
  );
  const isSetUp = exists(loaderPath()) && bashrcHasLoader();
  printLines([
    ...isSetUp ? [] : ["~/.bashrc does not load the plugins. Run: gsh baz setup --bashrc"],
    ...section("Skipped files", plugins.flatMap(({ faults }) => faults.map(describeFault))),
    ...section("Trouble in loading", [...missing, ...troubles]),
    ...clashes.length > 0 ? [] : ["No name is defined by two plugins."],
    ...section("Names that several plugins define, in the order of loading", table(clashes)),
    ...section("Time to load", table(costs)),
  ]);
}
