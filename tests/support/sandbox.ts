import { dirname, join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

/** The gsh under test. `scripts/test` builds `dist/gsh` and names it here. */
export const GSH = Deno.env.get("GSH_BIN") ?? join(ROOT, "scripts/gsh");

/** Shared by all tests, so that each new HOME need not unpack or compile gsh again. */
const CACHE = join(ROOT, "dist/test-cache");

/** A new HOME, which is also the current directory. Use it with `using`. */
export class Sandbox {
  root = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "gsh-test-" }));

  constructor({ homeName = "home" } = {}) {
    this.home = join(this.root, homeName);
    this.bin = join(this.root, "bin");
    Deno.mkdirSync(this.home);
    Deno.mkdirSync(this.bin);
    Deno.symlinkSync(GSH, join(this.bin, "gsh"));
    this.env = {
      HOME: this.home,
      PATH: `${this.bin}:/usr/bin:/bin`,
      XDG_CACHE_HOME: CACHE,
      TMPDIR: this.root,
      LC_ALL: "C.UTF-8",
      TZ: "UTC",
    };
  }

  path(name) {
    return join(this.home, name);
  }

  /** Writes a file under HOME, with its folders, and gives its path. */
  write(name, content, mode = 0o644) {
    const path = this.path(name);
    Deno.mkdirSync(dirname(path), { recursive: true });
    const data = typeof content === "string" ? new TextEncoder().encode(content) : content;
    Deno.writeFileSync(path, data, { mode });
    return path;
  }

  read(name) {
    return Deno.readTextFileSync(this.path(name));
  }

  /** Runs a program in a session of its own, and kills it after `seconds`. */
  async run(argv, { stdin = "", env = {}, cwd = this.home, seconds = 60 } = {}) {
    const child = new Deno.Command("setsid", {
      args: ["--wait", "timeout", "--signal=KILL", String(seconds), ...argv],
      cwd,
      clearEnv: true,
      env: { ...this.env, ...env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    // The program may well end without reading its input.
    const fed = new Blob([stdin]).stream().pipeTo(child.stdin).catch(() => {});
    const { code, stdout, stderr } = await child.output();
    await fed;
    const text = new TextDecoder();
    return {
      status: code,
      stdout: text.decode(stdout),
      stderr: text.decode(stderr),
      bytes: stdout,
    };
  }

  gsh(args, options) {
    return this.run([GSH, ...args], options);
  }

  /** Runs `gsh -c CODE`. */
  code(code, options) {
    return this.gsh(["-c", code], options);
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.root, { recursive: true });
  }
}
