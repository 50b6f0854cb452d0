// Turns a manifest, or the journal of the last run, into steps.
import { planBashrc, restoreBashrcStep } from "./bashrc.ts";
import { planBaz, rollbackStep, uninstallStep } from "./baz.ts";
import { type Dotfiles, unpullStep } from "./dotfiles.ts";
import type { Change } from "./journal.ts";
import { checkLinks, planLinks, unlinkStep } from "./links.ts";
import { restoreLockStep } from "./lock.ts";
import { readManifest } from "./manifest.ts";
import { shown } from "./paths.ts";
import { disableStep, planEnable, planExpose, unexposeStep } from "./plugins.ts";
import { forgetScriptStep, planScripts } from "./scripts.ts";
import type { Step, Tools } from "./step.ts";
import { TomlFile } from "./toml.ts";

/** What is left to do. Throws `Mistakes` unless the whole manifest is sound. */
export async function planBootstrap(
  dotfiles: Dotfiles,
  tools: Tools,
  options: { update: boolean },
): Promise<Step[]> {
  const name = shown(dotfiles.lastingPath(dotfiles.manifest));
  const file = new TomlFile(dotfiles.previewPath(dotfiles.manifest), name);
  const planning = { ...tools, dotfiles, file };
  const manifest = readManifest(file);
  const links = checkLinks(manifest.links, planning);
  const scripts = planScripts(manifest.run, planning);
  // Links may bring plugins and subs, scripts may use those, and what scripts define may be exposed.
  const steps = [
    ...dotfiles.steps,
    ...planLinks(links, planning),
    ...await planBaz(manifest.baz, planning, options),
    ...planEnable(manifest.enable, links, planning),
    ...manifest.bashrc ? planBashrc(links, planning) : [],
    ...scripts,
    ...planExpose(manifest, links, planning, { scriptsRun: scripts.length > 0 }),
  ];
  file.check();
  return steps;
}

/** The last run's changes, backwards. Each step copes with a change that was never quite made. */
export function planUndo(tools: Tools): Step[] {
  return (tools.journal.lastRun?.changes ?? []).toReversed().map((change) => {
    const step = undoStep(change, tools);
    return {
      ...step,
      async apply() {
        const note = await step.apply();
        tools.journal.forgetLastChange();
        return note;
      },
    };
  });
}

function undoStep(change: Change, tools: Tools): Step {
  switch (change.kind) {
    case "pull":
      return unpullStep(change, tools);
    case "link":
      return unlinkStep(change);
    case "lock":
      return restoreLockStep(change);
    case "install":
      return uninstallStep(change, tools);
    case "update":
      return rollbackStep(change, tools);
    case "enable":
      return disableStep(change);
    case "bashrc":
      return restoreBashrcStep(change);
    case "script":
      return forgetScriptStep(change, tools);
    case "expose":
      return unexposeStep(change);
  }
}
