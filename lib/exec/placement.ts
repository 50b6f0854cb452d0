import { type Pipeline, type Stage, stagesOf } from "./stage.ts";
import type { ExecState } from "./state.ts";

/**
 * Where the parts of a job run. The shell has one thread, which can either run a stage or move bytes
 * between stages. Giving it only one of the two is what keeps every pipeline free of deadlock.
 */
export interface Placement {
  readonly background: boolean;
  /** As they are written, without those of a `<(…)`. */
  readonly stages: readonly Stage[];
  /** It has one stage. */
  readonly isLone: boolean;
  /** The stage that runs in the shell's own process. Other gsh stages are child processes. */
  readonly inShell: Stage | undefined;
  /** It is a process group, which job control can stop and move. */
  readonly ownGroup: boolean;
  /** In the background and without a group of its own, it must keep off the keyboard. */
  readonly isUnattended: boolean;
  /** The shell serves its relays and collectors. Else they get a helper process and spools. */
  readonly shellIsFree: boolean;
  /** Some output goes to a sub. */
  readonly feedsSubs: boolean;
  /** Its processes may run while the shell does something other than wait for them. */
  readonly isUnwatched: boolean;
}

export function placeJob(pipeline: Pipeline, state: ExecState, background: boolean): Placement {
  const stages = stagesOf(pipeline);
  const redirects = (kind: string) =>
    stages.some(({ redirections }) => redirections.some((one) => one.kind === kind));
  const isLone = stages.length === 1;
  const feedsSubs = redirects("sub");
  const canSuspend = state.canSuspend && !feedsSubs && !redirects("capture");

  let inShell: Stage | undefined;
  if (background) inShell = undefined;
  else if (isLone) {
    // The sub that it feeds needs the shell, or the output would pile up until the end.
    inShell = stages.find(({ action }) =>
      action.kind === "none" || (action.kind === "gsh" && (action.brief || !feedsSubs))
    );
  } else if (!canSuspend && !feedsSubs) {
    inShell = stages.findLast(({ action }) => action.kind === "gsh");
  }

  const ownGroup = background ? state.control !== undefined : canSuspend && !inShell;
  const shellIsFree = !background && !inShell && !ownGroup;
  const isUnattended = background && !ownGroup;
  const isUnwatched = background || feedsSubs ||
    (inShell !== undefined && (!isLone || redirects("process")));
  return {
    background,
    stages,
    isLone,
    inShell,
    ownGroup,
    isUnattended,
    shellIsFree,
    feedsSubs,
    isUnwatched,
  };
}
