// Turns a manifest, or the journal of the last run, into steps.
import { bashrcPath } from "../baz/bashrc.ts";
import type { Bytes } from "../os/bytes.ts";
import { isWithin } from "../sources/paths.ts";
import { type Dotfiles, unpullStep } from "./dotfiles.ts";
import { checkPlacements } from "./files/check.ts";
import { namedFiles } from "./files/entries.ts";
import { planPlacing, recordedTogether, unplaceStep } from "./files/place.ts";
import type { Placement } from "./files/placement.ts";
import { planPruning, unpruneStep } from "./files/prune.ts";
import { holdsKeyList, sshWarning } from "./files/ssh.ts";
import { type Change, type Owned, ownedOfKind } from "./journal.ts";
import { type Manifest, readManifest } from "./manifest/manifest.ts";
import { lineage, physicalName } from "./paths.ts";
import * as bashrc from "./plugins/bashrc.ts";
import * as names from "./plugins/enable_expose.ts";
import * as install from "./plugins/install.ts";
import { planPlugins } from "./plugins/entries.ts";
import { forgetScriptStep, planScripts } from "./scripts.ts";
import type { Planning, Step, Tools } from "./step.ts";
import { restoreTextStep } from "./text_files.ts";

export interface PlanOptions {
  /** Move the pins to where each `ref` is now. */
  readonly update: boolean;
  /** Remove what earlier runs put in place and the manifest no longer names. */
  readonly prune: boolean;
}

/** What is left to do. Throws `Mistakes` unless the whole manifest is sound. */
export async function planBootstrap(
  dotfiles: Dotfiles,
  tools: Tools,
  { update, prune }: PlanOptions,
): Promise<Step[]> {
  const { journal, manager } = tools;
  const file = dotfiles.manifestFile();
  const planning = { ...tools, dotfiles, file };
  const manifest = readManifest(file);
  const owned = journal.owned(dotfiles.folder);

  const named = namedFiles(manifest, dotfiles, file);
  const wanted = manifest.bashrc ? named.map(bashrc.withLoader) : named;
  const { all: links, pending, faults } = checkPlacements(wanted, dotfiles.folder, owned);
  for (const [{ entry }, fault] of faults) file.complain(entry.key, fault);

  const removable = prune ? ownedOfKind(owned, "install") : [];
  const plugins = await planPlugins(manifest, planning, { update, removable });
  const coming = { links, plugins: plugins.paths };
  const scripts = planScripts(manifest.run, planning);
  // Links may bring plugins and subs, scripts may use those, and what scripts define may be exposed.
  const additions = [
    ...recordedTogether(planPlacing(pending, owned), journal),
    ...plugins.steps,
    ...names.planEnable(manifest.enable, coming, planning),
    ...manifest.bashrc ? bashrc.planBashrc(links, planning) : [],
    ...scripts,
    ...names.planExpose(manifest, coming, planning, { scriptsRun: scripts.length > 0 }),
  ];
  file.check();
  for (const warning of links.flatMap((link) => sshWarning(link) ?? [])) {
    manager.dialog.warn(warning);
  }

  const removals = !prune ? [] : [
    ...names.pruneEnableExpose(manifest, coming, owned, planning),
    ...manifest.bashrc ? [] : bashrc.pruneBashrc(owned, planning),
    ...plugins.removals,
    ...pruneFiles(manifest, links, owned, planning),
  ];
  return [...dotfiles.steps, ...removals, ...additions];
}

function pruneFiles(
  manifest: Manifest,
  links: Placement[],
  owned: Owned,
  { dotfiles, journal, manager }: Planning,
): Step[] {
  const targets = new Set(links.map(({ target }) => target));
  // An old link to a folder may be the way by which named files are in place.
  const needed = new Set([...targets].flatMap(lineage));
  if (manifest.bashrc) needed.add(bashrcPath());
  const isStale = (target: Bytes) =>
    !needed.has(target) && !holdsKeyList(target) &&
    !lineage(target).some((folder) => targets.has(folder)) &&
    !isWithin(physicalName(target), dotfiles.folder);
  return recordedTogether(planPruning(owned, isStale, manager.dialog.warn), journal);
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
    case "copy":
      return unplaceStep(change);
    case "prune":
      return unpruneStep(change);
    case "lock":
      return restoreTextStep(change);
    case "install":
      return install.uninstallStep(change, tools);
    case "uninstall":
      return install.restoreStep(change, tools);
    case "update":
      return install.rollbackStep(change, tools);
    case "configure":
      return install.configureStep(change.name, change.before, tools);
    case "enable":
      return names.disableStep(change);
    case "disable":
      return names.enableStep(change);
    case "expose":
      return names.unexposeStep(change);
    case "unexpose":
      return names.exposeStep(change);
    case "bashrc":
      return bashrc.removeLinesStep(change);
    case "unbashrc":
      return bashrc.addLinesStep();
    case "script":
      return forgetScriptStep(change, tools);
  }
}
