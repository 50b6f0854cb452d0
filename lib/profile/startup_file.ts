// What the profile and ~/.gshrc have in common.
import { getEnv, setEnv, unsetEnv } from "../os/environment.ts";
import type { Redirection, Word } from "../runtime/plan.ts";
import { positionOf, type Source, SourceError } from "../syntax/source.ts";
import type { ProfileHost } from "./host.ts";

/** Set only while such a file runs, so that a gsh which it starts does not run it in turn. */
const INSIDE = "GSH_INSIDE_RC";

const NOWHERE: Word = [{ kind: "quoted", text: "/dev/null" }];
const NO_INPUT: Redirection = { kind: "read", fd: 0, word: NOWHERE };

/** The input and output of a shell that is not interactive may be those of scp or git. */
const REDIRECTIONS: Readonly<Record<"aside" | "silent", Redirection[]>> = {
  aside: [NO_INPUT, { kind: "duplicate", fd: 1, to: 2 }],
  silent: [NO_INPUT, { kind: "write", fd: 1, append: false, word: NOWHERE }],
};

export type Manner = keyof typeof REDIRECTIONS | "open";

export function isInsideStartupFile(): boolean {
  return getEnv(INSIDE) !== undefined;
}

/** As in bash, a mistake in the text costs only the blocks from there on. */
function runUpToMistake(shell: ProfileHost, source: Source): void {
  try {
    shell.execute(source, "shared");
  } catch (error) {
    if (!(error instanceof SourceError && error.place.source === source)) throw error;
    const start = Math.min(error.place.start, source.text.length - 1);
    const text = source.text.slice(0, positionOf({ ...error.place, start }).lineStart);
    try {
      if (text !== "") runUpToMistake(shell, { ...source, text });
    } catch (earlier) {
      // The cut has left a block open.
      if (!(earlier instanceof SourceError)) throw earlier;
    }
    throw error;
  }
}

/** Reports any error, and tells whether the file ran to its end. */
export function runStartupFile(shell: ProfileHost, read: () => Source, manner: Manner): boolean {
  let isWhole = false;
  const run = () =>
    shell.guard(() => {
      runUpToMistake(shell, read());
      isWhole = true;
      return 0;
    });
  const detach = () => {
    throw new Error("a start-up file runs in the shell itself");
  };
  setEnv(INSIDE, "1");
  shell.aliases.startingUp = true;
  try {
    if (manner === "open") run();
    else {
      const redirections = REDIRECTIONS[manner];
      const block = { kind: "block", subshell: false, run, detach, redirections } as const;
      shell.guard(() => shell.executor.run(block, "start-up"));
    }
  } finally {
    shell.aliases.startingUp = false;
    unsetEnv(INSIDE);
    shell.status = 0;
  }
  return isWhole;
}
