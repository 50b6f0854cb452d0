import { describeFault, printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { Change, lockPlugin } from "../sources/change.ts";
import { fetchSource, noteRevision } from "../sources/fetch.ts";
import { failure, type Outcome } from "../sources/manager.ts";
import { noteSource } from "../sources/origin.ts";
import { exists } from "../sources/paths.ts";
import type { Source } from "../sources/source.ts";
import { Transaction } from "../sources/transaction.ts";
import { admit, requireOrder, requirePlugin } from "./admit.ts";
import { warnOfMissing } from "./configure.ts";
import { describePlugin } from "./describe.ts";
import { HookShell } from "./hooks.ts";
import { INDEX_FILE, loaderPath, pluginRoot, STORE } from "./layout.ts";
import { refreshLoader, writeLoader } from "./loader_file.ts";
import { type Manager, requireConsent } from "./manager.ts";
import {
  checkOptions,
  type LoadOptions,
  NO_OPTIONS,
  withChanges,
  writeOptions,
} from "./options.ts";
import { type PluginIndex, versionOf } from "./plugin_index.ts";
import { readPlugin } from "./read.ts";
import { withSoundSyntax } from "./verify.ts";

/** A plugin that has been fetched, and of which nothing has run. */
interface Candidate {
  readonly name: Bytes;
  readonly source: Source;
  readonly index: PluginIndex;
  readonly options: LoadOptions;
  readonly transaction: Transaction;
}

async function stage(
  manager: Manager,
  source: Source,
  options: LoadOptions,
  transaction: Transaction,
): Promise<Candidate> {
  const [{ method, location }, { staged }] = [source, transaction];
  // A folder that is no plugin may be huge.
  if (method === "local") requirePlugin(location, location, options);
  await fetchSource(manager, source, staged, STORE);
  if (!exists(`${staged}/${INDEX_FILE}`)) await noteRevision(manager, staged, method);
  const [index, name] = await admit(manager, staged, location, options);
  STORE.requireAbsent(name);
  requireOrder(name, options.after);
  return { name, source, index, options, transaction };
}

function introduce(
  { settings }: Manager,
  { name, source, index, options, transaction }: Candidate,
): Bytes[] {
  const details = settings.showIndex ? describePlugin(transaction.staged, index, options) : [];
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
  const { name, source, index, options } = candidate;
  using _lock = await lockPlugin(STORE, manager, name);
  await using transaction = candidate.transaction;
  STORE.requireAbsent(name);
  await using hooks = new HookShell(manager, source.method);
  const outcome = await new Change(manager, transaction, name).install(async () => {
    await hooks.run("pre-install", transaction.staged, index);
    noteSource(transaction.staged, source);
    writeOptions(transaction.staged, options);
    await transaction.swap(name);
    await hooks.run("post-install", pluginRoot(name), index);
  });
  warnOfMissing(manager, name, options.after);
  await warnOfFaults(manager, name, index);
  manager.dialog.log(printable(`Installed ${name} ${versionOf(index)}`));
  return outcome;
}

/** Fetches all the sources, asks once, and installs each. The outcomes are in the sources' order. */
export async function install(
  manager: Manager,
  sources: readonly Source[],
  wishes: Partial<LoadOptions> = {},
): Promise<Outcome[]> {
  checkOptions(wishes);
  const options = withChanges(NO_OPTIONS, wishes);
  await using transactions = new AsyncDisposableStack();
  const fetched: (Candidate | Outcome)[] = [];
  for (const source of sources) {
    const transaction = transactions.use(await Transaction.begin(STORE));
    fetched.push(
      await stage(manager, source, options, transaction).catch((error) =>
        failure(source.location, error)
      ),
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
