// Runs git on one clone.
import { printable } from "../bash/plugin.ts";
import { quote, quoteAll } from "../bash/quote.ts";
import { bashStarter, collect, renderExports } from "../bash/zx_process.ts";
import type { Bytes } from "../os/bytes.ts";
import { isTerminal } from "../os/descriptors.ts";
import { MANAGER_FILES } from "./origin.ts";
import { isFolder } from "./paths.ts";

/** A pin is kept in the clone's own configuration, so that it moves with the plugin. */
const PIN = "baz.pin";

/** Under a git hook or alias, these would turn our commands on another repository. */
const FOREIGN_VARIABLES =
  "GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE GIT_OBJECT_DIRECTORY GIT_COMMON_DIR";

export interface GitSettings {
  /** What is added to git's environment. */
  readonly exports: ReadonlyMap<string, Bytes>;
}

/** `show` gets git's progress. */
export class Repository {
  constructor(
    private readonly root: Bytes,
    private readonly settings: GitSettings,
    private readonly show: (line: Bytes) => void = () => {},
  ) {}

  /** Gives git's output, or throws its complaint after "cannot `action`". */
  private async git(action: Bytes, args: Bytes[], setup: Bytes): Promise<Bytes> {
    const script = `unset ${FOREIGN_VARIABLES}; ${renderExports(this.settings.exports)}` +
      `${isTerminal(0) ? "" : "export GIT_TERMINAL_PROMPT=0; "}${setup} exec git ${quoteAll(args)}`;
    const git = (await bashStarter())(script, ["ignore", "pipe", "pipe"]);
    const [output, errors] = [collect(git, "stdout"), collect(git, "stderr")];
    const lines = () => errors().slice(-4096).split(/[\r\n]+/).filter(Boolean).map(printable);
    git.child?.stderr?.on("data", () => this.show(lines().at(-1) ?? ""));
    const { exitCode } = await git;
    if (exitCode === 0) return output();
    const complaint = lines().find((line) => /^(fatal|error|ssh): /.test(line)) ?? lines().at(-1);
    const cause = exitCode === 127 ? "git is not installed" : complaint ?? "git failed";
    throw new Error(`cannot ${action}: ${cause.replace(/^(fatal|error): /, "")}`);
  }

  protected run(action: Bytes, ...args: Bytes[]): Promise<Bytes> {
    // Without a clone of its own, git would act on one around it, such as the user's dotfiles.
    if (!isFolder(`${this.root}/.git`)) {
      return Promise.reject(new Error(`cannot ${action}: the plugin's .git folder is gone`));
    }
    const setup = `cd ${quote(this.root)} && GIT_CEILING_DIRECTORIES=\${PWD%/*}`;
    return this.git(action, args, setup);
  }

  /** One line of output, or undefined if git has no answer. */
  protected ask(...args: Bytes[]): Promise<Bytes | undefined> {
    return this.run("", ...args).then((line) => line.replace(/\n$/, ""), () => undefined);
  }

  async clone(url: Bytes, ref: Bytes | undefined): Promise<void> {
    const args = ["clone", "--progress", "--origin", "origin", "--", url, this.root];
    await this.git(`clone ${url}`, args, "");
    if (ref) await this.checkOut(await this.resolve(ref), ref);
    await this.updateSubmodules();
  }

  async fetch(): Promise<void> {
    const args = ["--progress", "--prune", "--tags", "--force", "--no-recurse-submodules"];
    const noCleaning = ["-c", "gc.auto=0", "-c", "maintenance.auto=false"];
    await this.run("fetch", ...noCleaning, "fetch", ...args, "origin");
  }

  pin(): Promise<Bytes | undefined> {
    return this.ask("config", "--local", PIN);
  }

  url(): Promise<Bytes | undefined> {
    return this.ask("config", "--local", "remote.origin.url");
  }

  commit(): Promise<Bytes | undefined> {
    return this.ask("rev-parse", "--verify", "HEAD");
  }

  /** The commit of a branch, a tag or a hash; without `ref`, that of the branch it follows. */
  async known(ref: Bytes | undefined): Promise<Bytes | undefined> {
    if (!ref) return await this.find("@{upstream}");
    return await this.find(`refs/remotes/origin/${ref}`) ?? await this.find(ref);
  }

  /** As `known`, but it throws if there is none. */
  async resolve(ref: Bytes | undefined): Promise<Bytes> {
    const known = await this.known(ref);
    if (known) return known;
    if (ref) throw new Error(`the source has no branch, tag or commit '${ref}'`);
    // The source may have renamed its branch, which a fetch does not note.
    await this.ask("remote", "set-head", "origin", "--auto");
    const commit = await this.find("origin/HEAD");
    if (commit) return commit;
    throw new Error("the branch that it follows is gone");
  }

  async descends(commit: Bytes, ancestor: Bytes): Promise<boolean> {
    return await this.ask("merge-base", "--is-ancestor", ancestor, commit) !== undefined;
  }

  private async find(name: Bytes): Promise<Bytes | undefined> {
    if (name.startsWith("-")) return undefined;
    return await this.ask("rev-parse", "--verify", "--quiet", `${name}^{commit}`);
  }

  /** Moves to a commit, and sets or clears the pin. Files that git does not know stay. */
  async checkOut(commit: Bytes, ref: Bytes | undefined): Promise<void> {
    await this.run(`check out ${commit}`, "reset", "--quiet", "--hard", commit);
    if (ref) await this.run("pin", "config", "--local", PIN, ref);
    else await this.ask("config", "--local", "--unset", PIN);
  }

  /** `latest` takes each to the tip of its branch, and not to the commit that the plugin records. */
  async updateSubmodules({ latest = false } = {}): Promise<void> {
    const action = "update the submodules";
    await this.run(action, "submodule", "--quiet", "sync", "--recursive");
    const args = ["--init", "--recursive", "--force", "--progress", ...latest ? ["--remote"] : []];
    await this.run(action, "submodule", "update", ...args);
  }

  /** The paths of files that git does not know, such as those that a hook has built. */
  async untracked(): Promise<Bytes[]> {
    return (await this.run("list files", "ls-files", "-z", "--others")).split("\0").slice(0, -1);
  }

  /** Whether it has changes or commits that its source lacks. Modes do not count: baz sets them. */
  async hasOwnWork(): Promise<boolean> {
    const others = MANAGER_FILES.map((name) => `:(exclude)${name}`);
    const status = ["--no-optional-locks", "-c", "core.fileMode=false", "status", "--porcelain"];
    const changes = await this.ask(...status, "--ignored", "-uall", "--", ".", ...others);
    const commits = await this.ask("rev-list", "-1", "HEAD", "--not", "--remotes", "--tags");
    return changes !== "" || commits !== "";
  }
}
