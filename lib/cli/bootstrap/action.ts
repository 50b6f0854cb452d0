// The dialogue of `gsh bootstrap`: show a plan, ask, and carry it out step by step.
import { refreshLoader } from "../../baz/loader_file.ts";
import { settle } from "../../baz/manager.ts";
import { readSettings } from "../../baz/settings.ts";
import { planAdd } from "../../bootstrap/add.ts";
import { type Dotfiles, findDotfiles, MANIFEST } from "../../bootstrap/dotfiles.ts";
import { Journal } from "../../bootstrap/journal.ts";
import { Mistakes } from "../../bootstrap/manifest/toml.ts";
import { ownCopy } from "../../bootstrap/own_copy.ts";
import { shown } from "../../bootstrap/paths.ts";
import { planBootstrap, planUndo } from "../../bootstrap/plan.ts";
import type { Step, Tools } from "../../bootstrap/step.ts";
import { changeText } from "../../bootstrap/text_files.ts";
import { type Bytes, fromText } from "../../os/bytes.ts";
import { writeAll } from "../../os/descriptors.ts";
import { removeTree } from "../../os/directory.ts";
import { STORE } from "../../plugins/install.ts";
import { SILENT } from "../../sources/manager.ts";
import { recoverIfNeeded } from "../../sources/transaction.ts";
import { confirm, withProgress } from "../confirm.ts";
import { messageOf, printLines, warn } from "../output.ts";
import type { Call } from "../spec.ts";
import { type BootstrapOptions, readOptions } from "./options.ts";

/** Gives the exit status. */
export async function bootstrap(call: Call): Promise<number> {
  const options = readOptions(call);
  const dialog = { ...SILENT, warn, progress: withProgress };
  const scratch = fromText(Deno.makeTempDirSync({ prefix: "gsh-bootstrap-" }));
  try {
    const manager = { settings: await readSettings(), dialog };
    const tools = { journal: new Journal(), manager, scratch };
    if (options.hosts.length > 0) return await (await import("./hosts.ts")).onHosts(options, tools);
    const mayChange = !options.dryRun && !options.check;
    // What a killed run left half installed must go before the plan is made.
    if (mayChange && (options.undo || tools.journal.lastRun?.finished === false)) {
      await settle();
      await recoverIfNeeded(STORE);
    }
    await (options.undo ? undo : options.init ? init : setUp)(tools, options);
    return 0;
  } catch (error) {
    if (!(error instanceof Mistakes)) throw error;
    writeAll(2, `${error.message}\n`);
    warn("nothing was changed");
    return 2;
  } finally {
    removeTree(scratch);
  }
}

async function setUp(tools: Tools, options: BootstrapOptions): Promise<void> {
  const { journal } = tools;
  const found = await findDotfiles(options.source, tools);
  const dotfiles = options.copy ? ownCopy(found, tools) : found;
  const folder = shown(dotfiles.folder);
  const isAdding = options.add.length > 0;
  const steps = isAdding
    ? planAdd(options.add, dotfiles, tools)
    : await planBootstrap(dotfiles, tools, options);
  if (steps.length === 0) {
    printLines([`Nothing to do: ${isAdding ? "that is in" : "this account matches"} ${folder}.`]);
    if (options.dryRun || options.check || !journal.isUnfinished(dotfiles.folder)) return;
  } else if (options.check) {
    await showPlan(`To match ${folder}, this account needs:`, steps);
    throw new Error(`this account does not match ${folder}`);
  } else if (!await agree(`Plan for ${folder}:`, steps, options)) return;
  await asOneRun(dotfiles, journal, async () => {
    if (steps.length === 0) return;
    await carryOut(steps, "Run gsh bootstrap again to go on, or with --undo to go back.");
  });
}

async function asOneRun(dotfiles: Dotfiles, journal: Journal, work: () => unknown): Promise<void> {
  journal.claim();
  journal.begin(dotfiles.folder, dotfiles.origin);
  await work();
  // A killed run may have ended between a change and its rewriting of the loader.
  await refreshLoader();
  journal.finish();
}

async function init({ journal }: Tools, { source = ".", dryRun }: BootstrapOptions): Promise<void> {
  const { draftManifest } = await import("../../bootstrap/init/init.ts");
  const [dotfiles, draft] = await draftManifest(source);
  const [path, text] = [dotfiles.lastingPath(MANIFEST), draft.render()];
  if (!dryRun) await asOneRun(dotfiles, journal, () => changeText(path, text, journal));
  const indent = (line: Bytes) => line && `  ${line}`;
  printLines([
    `${dryRun ? "Would write" : "Wrote"} ${shown(path)}, for ${draft.layout}:`,
    ...text.trimEnd().split("\n").map(indent),
    ...draft.omissions.length > 0 ? ["Not carried over:", ...draft.omissions.map(indent)] : [],
  ]);
}

async function undo(tools: Tools, options: BootstrapOptions): Promise<void> {
  const { source } = options;
  const run = tools.journal.lastRun;
  if (!run?.changes.length) return printLines(["Nothing to undo."]);
  if (source !== undefined && (await findDotfiles(source, tools)).folder !== run.folder) {
    throw new Error(`the last run was for ${shown(run.folder)}; leave out ${source} to undo it`);
  }
  const steps = planUndo(tools);
  if (!await agree(`Plan to undo the last run for ${shown(run.folder)}:`, steps, options)) return;
  tools.journal.claim();
  await carryOut(steps, "Run gsh bootstrap --undo again to go on.");
}

async function showPlan(title: Bytes, steps: Step[]): Promise<void> {
  const width = steps.reduce((most, { verb }) => Math.max(most, verb.length), 0);
  const lines = [title];
  for (const { verb, object, details } of steps) {
    lines.push(`  ${verb.padEnd(width)}  ${object}`);
    for (const line of await details?.() ?? []) lines.push(`  ${" ".repeat(width)}    ${line}`);
  }
  printLines(lines);
}

/** False for a dry run. A refusal throws. */
async function agree(title: Bytes, steps: Step[], options: BootstrapOptions): Promise<boolean> {
  await showPlan(title, steps);
  if (options.dryRun) return false;
  if (options.yes || await confirm("Go ahead?")) return true;
  throw new Error("cancelled; nothing was changed");
}

async function carryOut(steps: Step[], advice: string): Promise<void> {
  for (const [index, { verb, object, apply }] of steps.entries()) {
    printLines([`[${index + 1}/${steps.length}] ${verb} ${object}`]);
    try {
      const note = await apply();
      if (note) warn(note);
    } catch (error) {
      throw new Error(`cannot ${verb} ${object}: ${messageOf(error)}\n${advice}`);
    }
  }
  printLines(["Done."]);
}
