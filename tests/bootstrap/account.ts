import { existsSync } from "node:fs";
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";

const GIT_IDENTITY = "-c user.name=Test -c user.email=test@example.org";

export const GREET_PLUGIN = `import { BasePlugin } from "gsh";

export class XYZPlugin extends BasePlugin {
  NAME = "greet";
  NAMESPACE = "misc";
  AUTHOR = "Test <test@example.org>";
  VERSION = "1";
  BRIEF_DESCRIPTION = "Greets";
  FULL_DESCRIPTION = "Greets someone.";

  override prepare() {
    this.public.hello = (who: string) => "hello " + who;
  }
}
`;

/** A HOME with a dotfile folder, `dots`. */
export class Account extends Sandbox {
  /** Writes `dots/gsh.toml`, and other files beside it. */
  dotfiles(manifest, files = {}) {
    this.write("dots/gsh.toml", manifest);
    for (const [name, text] of Object.entries(files)) this.write(`dots/${name}`, text);
  }

  /** Writes a baz plugin whose function of the same name prints its version. */
  bazPlugin(folder, name, version) {
    const index = { NAME: name, VER: version, SRC: "src", METHOD: "git", SOURCE: "none" };
    const more = { LICENSE: "MIT", AUTHOR: "Test", DESCRIPTION: "A test" };
    const lines = Object.entries({ ...index, ...more }).map(([k, v]) =>
      `export BAZP_${k}='${v}'\n`
    );
    this.write(`${folder}/baz.env`, lines.join(""));
    this.write(`${folder}/src/functions/${name}`, `echo ${name} ${version}\n`);
  }

  /** Commits all of a folder, which becomes a repository if need be, and gives the commit. */
  commit(folder) {
    return this.bash(`cd ${folder} && git init -qb main 2>/dev/null && git add -A &&
      git ${GIT_IDENTITY} commit -qm change && git rev-parse HEAD`);
  }

  /** Runs a script that must succeed, and gives its output. */
  async bash(script) {
    const run = await this.run(["bash", "-c", script]);
    expect(run).toMatchObject({ status: 0, stderr: "" });
    return run.stdout.trimEnd();
  }

  /** Runs a script in a bash that has read ~/.bashrc. */
  loaded(script) {
    return this.bash(`source ~/.bashrc\n${script}`);
  }

  bootstrap(...args) {
    return this.gsh(["bootstrap", ...args]);
  }

  /** Bootstraps without asking. It must succeed. */
  async apply(...args) {
    const run = await this.bootstrap("--yes", ...args);
    expect(run).toMatchObject({ status: 0, stderr: "" });
    return run.stdout;
  }

  has(name) {
    return existsSync(this.path(name));
  }

  mode(name) {
    return (Deno.statSync(this.path(name)).mode & 0o777).toString(8);
  }

  /** The links outside `dots` and gsh's own folders, each with where it leads from HOME. */
  async links(folder = ".") {
    const skip = "-path ./dots -prune -o -path ./.local/state -prune -o";
    const found = await this.bash(`cd ${folder}; find . ${skip} -type l -printf '%P\\t%l\\n'`);
    const lines = found.replaceAll(`${this.home}/`, "").split("\n").filter(Boolean);
    return Object.fromEntries(lines.map((line) => line.split("\t")));
  }

  /** Every name outside gsh's own folders, with its kind, mode, link and contents. */
  contents() {
    const skip = "-path ./.local -prune -o -path ./.config/baz -prune -o";
    return this.bash(`find . ${skip} -printf '%p %y %m %l\\n' -type f -exec cksum {} + | sort`);
  }

  /** Every name under HOME, with its kind, time, size and link. */
  snapshot() {
    return this.bash("find . -printf '%p %y %T@ %s %l\\n' | sort");
  }
}
