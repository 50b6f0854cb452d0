import { describeFault, printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { describePlugin } from "./describe.ts";
import { noteUnedited } from "./edits.ts";
import { HookShell } from "./hooks.ts";
import { exists, INDEX_FILE, loaderPath, pluginRoot } from "./layout.ts";
import { refreshLoader, writeLoader } from "./loader_file.ts";
import { failure, lockPlugin, type Manager, type Outcome, requireConsent } from "./manager.ts";
import { type PluginIndex, versionOf } from "./plugin_index.ts";
import { readPlugin } from "./read.ts";
import { admit, fetchSource, noteSource, type Source } from "./fetch.ts";
import { Transaction } from "./transaction.ts";
import { withSoundSyntax } from "./verify.ts";

/** A plugin that has been fetched, and of which nothing has run. */
interface Candidate {
  readonly name: Bytes;
  readonly source: Source;
  readonly index: PluginIndex;
  readonly transaction: Transaction;
}

function requireAbsent(name: Bytes): void {
  if (exists(pluginRoot(name))) throw new Error(`plugin '${name}' is already installed`);
}

async function stage(
  manager: Manager,
  source: Source,
  transaction: Transaction,
): Promise<Candidate> {
  await fetchSource(manager, source, transaction.staged);
  const [index, name] = await admit(manager, transaction.staged, source.location);
  requireAbsent(name);
  return { name, source, index, transaction };
}

function introduce(
  { settings }: Manager,
  { name, source, index, transaction }: Candidate,
): Bytes[] {
  const details = settings.showIndex ? describePlugin(transaction.staged, index) : [];
  return [
    printable(`${name} ${versionOf(index)}, from ${source.location}`),
    ...details.map((line) => `  ${line}`),
  ];
}

/** Says now what the loader will skip. */
export async function warnOfFaults(
  { dialog }: Manager,
  name: Bytes,
  index: PluginIndex,
): Promise<void> {
  const [{ root, faults }] = await withSoundSyntax([readPlugin(pluginRoot(name))]);
  for (const remark of index.remarks) dialog.warn(`${root}/${INDEX_FILE}: ${remark}`);
  for (const fault of faults) dialog.warn(`skipping ${describeFault(fault)}`);
}

async function installCandidate(manager: Manager, candidate: Candidate): Promise<Outcome> {
  const { name, source, index } = candidate;
  using _lock = await lockPlugin(manager, name);
  await using transaction = candidate.transaction;
  requireAbsent(name);
  await using hooks = new HookShell(manager, source.method);
  await hooks.run("pre-install", transaction.staged, index);
  noteSource(transaction.staged, source);
  await transaction.swap(name);
  await hooks.run("post-install", pluginRoot(name), index);
  noteUnedited(name);
  transaction.commit();
  await warnOfFaults(manager, name, index);
  manager.dialog.log(printable(`Installed ${name} ${versionOf(index)}`));
  return { name, changed: true };
}

/** Fetches all the sources, asks once, and installs each. The outcomes are in the sources' order. */
export async function install(manager: Manager, sources: readonly Source[]): Promise<Outcome[]> {
  await using transactions = new AsyncDisposableStack();
  const fetched: (Candidate | Outcome)[] = [];
  for (const source of sources) {
    const transaction = transactions.use(await Transaction.begin());
    fetched.push(
      await stage(manager, source, transaction).catch((error) => failure(source.location, error)),
    );
  }
  const candidates = fetched.filter((item) => "source" in item);
  if (candidates.length > 0) {
    const details = candidates.flatMap((candidate) => introduce(manager, candidate));
    const names = candidates.map(({ name }) => name);
    await requireConsent(manager, details, `Install ${names.join(", ")}?`);
    // From here on the loader mends itself, should this process be killed.
    if (!exists(loaderPath())) await writeLoader();
  }
  const outcomes: Outcome[] = [];
  for (const item of fetched) {
    outcomes.push(
      "source" in item
        ? await installCandidate(manager, item).catch((error) => failure(item.name, error))
        : item,
    );
  }
  await refreshLoader();
  return outcomes;
}
