export interface Repository {
  /** Or the start of the commit's hash, when the head is detached. */
  branch: string;
  /** `merge`, `rebase` and the like while one is under way, else "". */
  operation: string;
  ahead: number;
  behind: number;
  /** Counts of files. */
  staged: number;
  changed: number;
  untracked: number;
  conflicted: number;
  /** Whether git took too long, which leaves all the counts at 0. */
  slow: boolean;
}

/** The files in the git folder that show an operation to be under way. */
const OPERATIONS = {
  "rebase-merge": "rebase",
  "rebase-apply": "rebase",
  MERGE_HEAD: "merge",
  CHERRY_PICK_HEAD: "cherry-pick",
  REVERT_HEAD: "revert",
  BISECT_LOG: "bisect",
};

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Found without git, so that a prompt outside a repository starts no process. */
function findGitFolder(): string | undefined {
  for (let folder = attempt(Deno.cwd); folder !== undefined;) {
    const entry = `${folder}/.git`;
    if (attempt(() => Deno.statSync(`${entry}/HEAD`))) return entry;
    const linked = attempt(() => Deno.readTextFileSync(entry))?.match(/^gitdir: (.+)/)?.[1];
    if (linked) return linked.startsWith("/") ? linked : `${folder}/${linked}`;
    folder = folder === "" ? undefined : folder.slice(0, folder.lastIndexOf("/"));
  }
  return undefined;
}

/** Undefined after a timeout, and "" where git is missing or refuses. */
async function gitStatus(timeout: number): Promise<string | undefined> {
  const signal = AbortSignal.timeout(timeout);
  // A repository's own fsmonitor setting names a program, which a mere `cd` must not run.
  const args = ["--no-optional-locks", "-c", "core.fsmonitor=", "status", "--porcelain=v2", "-b"];
  const git = attempt(() =>
    new Deno.Command("git", { args, signal, stdin: "null", stdout: "piped", stderr: "null" })
      .spawn()
  );
  const output = await git?.output();
  return signal.aborted ? undefined : new TextDecoder().decode(output?.stdout);
}

export async function readRepository(timeout: number): Promise<Repository | null> {
  const folder = findGitFolder();
  const head = folder && attempt(() => Deno.readTextFileSync(`${folder}/HEAD`).trim());
  if (!head) return null;
  const status = await gitStatus(timeout);
  const count = (pattern: RegExp) => status?.match(pattern)?.length ?? 0;
  const [, ahead = 0, behind = 0] = status?.match(/^# branch\.ab \+(\d+) -(\d+)/m) ?? [];
  const [, operation = ""] = Object.entries(OPERATIONS)
    .find(([file]) => attempt(() => Deno.statSync(`${folder}/${file}`))) ?? [];
  return {
    branch: status?.match(/^# branch\.head ([^(].*)/m)?.[1] ??
      head.match(/^ref: refs\/heads\/(.+)/)?.[1] ?? head.slice(0, 7),
    operation,
    ahead: Number(ahead),
    behind: Number(behind),
    staged: count(/^[12] [^.]/gm),
    changed: count(/^[12] .[^.]/gm),
    untracked: count(/^\? /gm),
    conflicted: count(/^u /gm),
    slow: status === undefined,
  };
}
