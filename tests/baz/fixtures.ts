import { join } from "node:path";
import { expect } from "expect";
import { GSH, Sandbox } from "../support/sandbox.ts";

export const DATA = ".local/share/baz";

/** The text of a `baz.env`. */
export function indexText(name, version = 1, more = "") {
  return `export BAZP_NAME='${name}'
export BAZP_LICENSE='MIT'
export BAZP_VER=${version}
export BAZP_AUTHOR='A Tester'
export BAZP_SRC='plugin'
export BAZP_METHOD='local'
export BAZP_SOURCE='.'
export BAZP_DESCRIPTION='All about ${name}'
${more}`;
}

/** A HOME in which to make, install and load plugins. */
export class BazBox extends Sandbox {
  constructor(options) {
    super(options);
    Deno.symlinkSync(GSH, join(this.bin, "baz"));
    this.write(
      ".gitconfig",
      "[user]\nname = Tester\nemail = tester@example.org\n[init]\ndefaultBranch = main\n" +
        '[protocol "file"]\nallow = always\n',
    );
    this.loader = this.path(`${DATA}/loader.sh`);
  }

  /** Writes a plugin into a folder under HOME, and gives its path. `files` are under `plugin/`. */
  plugin(folder, files = {}, version = 1) {
    this.write(`${folder}/baz.env`, indexText(folder.split("/").at(-1), version));
    for (const [name, text] of Object.entries(files)) this.write(`${folder}/plugin/${name}`, text);
    return this.path(folder);
  }

  /** Puts a plugin among the installed ones by hand. */
  place(name, files) {
    return this.plugin(`${DATA}/plugins/${name}`, files);
  }

  /** Writes a plugin and commits it, in a repository that it makes if need be. */
  async publish(folder, files, version = 1) {
    const path = this.plugin(folder, files, version);
    await this.sh(`git init -q && git add -A && git commit -qm v${version}`, { cwd: path });
    return path;
  }

  exists(name) {
    try {
      return Boolean(Deno.lstatSync(this.path(name)));
    } catch {
      return false;
    }
  }

  /** The names in a folder under HOME, sorted. */
  names(folder) {
    return this.exists(folder)
      ? [...Deno.readDirSync(this.path(folder))].map(({ name }) => name).sort()
      : [];
  }

  baz(args, options) {
    return this.run(["baz", ...args], options);
  }

  /** Runs baz, which must succeed, and gives all that it prints. */
  async ok(...args) {
    const { status, stdout, stderr } = await this.baz(args);
    expect({ status, stderr }).toMatchObject({ status: 0 });
    return stdout + stderr;
  }

  install(...folders) {
    return this.ok("install", "local", "--yes", ...folders);
  }

  /** Runs bash code, which must succeed, and gives its output. */
  async sh(code, options) {
    const { status, stdout, stderr } = await this.run(["bash", "--norc", "-c", code], options);
    expect({ status, stderr }).toMatchObject({ status: 0 });
    return stdout;
  }

  /** Runs code in a bash that has sourced the loader. Aliases work from the code's first line. */
  load(code, { before = "", flags = [], env } = {}) {
    const script = `shopt -s expand_aliases; ${before}\nsource "$HOME/${DATA}/loader.sh"\n${code}`;
    return this.run(["bash", "--norc", ...flags, "-c", script], {
      env: { BAZ_LOADER_ENABLED: "true", ...env },
    });
  }

  /** The output of `load`, which must print nothing on stderr. */
  async loaded(code, options) {
    const { stdout, stderr } = await this.load(code, options);
    expect(stderr).toBe("");
    return stdout;
  }

  async waitForFile(name) {
    const deadline = Date.now() + 60_000;
    while (!this.exists(name)) {
      if (Date.now() > deadline) throw new Error(`${name} never appeared`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }
}
