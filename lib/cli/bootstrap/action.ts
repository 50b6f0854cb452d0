// The dialogue of `gsh bootstrap`: show a plan, ask, and carry it out step by step.
import { refreshLoader } from "../../baz/loader_file.ts";
import { settle, SILENT } from "../../baz/manager.ts";
import { readSettings } from "../../baz/settings.ts";
import { findDotfiles } from "../../bootstrap/dotfiles.ts";
import { Journal } from "../../bootstrap/journal.ts";
import { shown } from "../../bootstrap/paths.ts";
import { planBootstrap, planUndo } from "../../bootstrap/plan.ts";
import type { Step, Tools } from "../../bootstrap/step.ts";
import { Mistakes } from "../../bootstrap/toml.ts";
import { type Bytes, fromText } from "../../os/bytes.ts";
import { writeAll } from "../../os/descriptors.ts";
import { removeTree } from "../../os/directory.ts";
import { confirm, withProgress } from "../confirm.ts";
import { messageOf, printLines, warn } from "../output.ts";

export interface BootstrapOptions {
  readonly yes: boolean;
  readonly dryRun: boolean;
  readonly update: boolean;
  readonly undo: boolean;
}

/** Gives the exit status. */
export async function bootstrap(
  source: Bytes | undefined,
  options: BootstrapOptions,
): Promise<number> {
  const dialog = { ...SILENT, warn, progress: withProgress };
  const scratch = fromText(Deno.makeTempDirSync({ prefix: "gsh-bootstrap-" }));
  try {
    const manager = { settings: await readSettings(), dialog };
    const tools = { journal: new Journal(), manager, scratch };
    // What a killed run left half installed must go before the plan is made.
    if (!options.dryRun && tools.journal.lastRun?.finished === false) await settle();
    await (options.undo ? undo : setUp)(source, tools, options);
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

async function setUp(
  source: Bytes | undefined,
  tools: Tools,
  options: BootstrapOptions,
): Promise<void> {
  const { journal } = tools;
  const dotfiles = await findDotfiles(source, tools);
  const steps = await planBootstrap(dotfiles, tools, options);
  if (steps.length === 0) {
    printLines([`Nothing to do: this account matches ${shown(dotfiles.folder)}.`]);
    if (options.dryRun || !journal.isUnfinished(dotfiles.folder)) return;
    journal.claim();
  } else {
    if (!await agree(`Plan for ${shown(dotfiles.folder)}:`, steps, options)) return;
    journal.claim();
    journal.begin(dotfiles.folder, dotfiles.origin);
    await carryOut(steps, "Run gsh bootstrap again to go on, or with --undo to go back.");
  }
  // A killed run may have ended between a change and its rewriting of the loader.
  await refreshLoader();
  journal.finish();
}

async function undo(
  source: Bytes | undefined,
  tools: Tools,
  options: BootstrapOptions,
): Promise<void> {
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

/** False for a dry run. A refusal throws. */
async function agree(title: Bytes, steps: Step[], options: BootstrapOptions): Promise<boolean> {
  const width = Math.max(...steps.map(({ verb }) => verb.length));
  printLines([title, ...steps.map(({ verb, object }) => `  ${verb.padEnd(width)}  ${object}`)]);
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
