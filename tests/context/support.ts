import { cpSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { valueFromText } from "../../lib/context/codec.ts";
import { Context } from "../../lib/context/context.ts";
import { ContextFolder } from "../../lib/context/folder.ts";
import { Encoded } from "../../lib/context/variable.ts";
import { GSH } from "../support/sandbox.ts";

export const CONTEXT = ".local/share/gsh/context";

/** The sandbox's context, as one more shell would have it open. Use it with `using`. */
export function openContext(box) {
  const context = new Context(new ContextFolder(box.path(CONTEXT)));
  return Object.assign(context, { [Symbol.dispose]: () => context.close() });
}

/** Puts in place the context that the gsh of a format wrote from formats/fill.gsh. */
export function installFixture(box, format) {
  const fixture = join(import.meta.dirname, "formats", String(format));
  for (const name of readdirSync(fixture)) {
    cpSync(join(fixture, name), box.path(`${name.endsWith(".var") ? "vars" : CONTEXT}/${name}`));
  }
}

export function valueOf(variable) {
  const contents = variable.read();
  return contents instanceof Encoded ? valueFromText(contents.text, () => undefined) : contents;
}

/** A gsh that goes on running while the test does other things. Use it with `await using`. */
export class OpenShell {
  #pending = "";

  constructor(box, args = [], env = {}, program = GSH) {
    this.child = new Deno.Command(program, {
      args,
      cwd: box.home,
      clearEnv: true,
      env: { ...box.env, ...env },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
    this.input = this.child.stdin.getWriter();
    this.output = this.child.stdout.pipeThrough(new TextDecoderStream()).getReader();
    this.errors = new Response(this.child.stderr).text();
  }

  /** The next line of its output. */
  async line() {
    while (!this.#pending.includes("\n")) {
      const { value, done } = await this.output.read();
      if (done) throw new Error(`gsh ended: ${await this.errors}`);
      this.#pending += value;
    }
    const [line] = this.#pending.split("\n", 1);
    this.#pending = this.#pending.slice(line.length + 1);
    return line;
  }

  /** Types some blocks, and gives the lines that they print. */
  async type(code) {
    await this.input.write(new TextEncoder().encode(`${code}\necho "<end>"\n`));
    const lines = [];
    for (let line; (line = await this.line()) !== "<end>";) lines.push(line);
    return lines;
  }

  /** The output that has not been read, once it has ended. */
  async rest() {
    for (let chunk; !(chunk = await this.output.read()).done;) this.#pending += chunk.value;
    return this.#pending;
  }

  /** Ends its input, and waits for it to leave. */
  async end() {
    await this.input.close().catch(() => {});
    return { status: (await this.child.status).code, stderr: await this.errors };
  }

  /** Kills it, and gives the output that has not been read. */
  async kill() {
    try {
      this.child.kill("SIGKILL");
    } catch {
      // It has ended by itself.
    }
    const [rest] = await Promise.all([this.rest(), this.end()]);
    return rest;
  }

  async [Symbol.asyncDispose]() {
    await this.kill();
  }
}

/** Runs code that must succeed without a word on stderr, and gives its output. */
export async function output(box, code, options) {
  const { status, stdout, stderr } = await box.code(code, options);
  if (status !== 0 || stderr !== "") throw new Error(`${code}\nstatus ${status}: ${stderr}`);
  return stdout;
}

/** Runs a command of sh that must succeed, and gives its output. */
export async function sh(box, command) {
  const { status, stdout, stderr } = await box.run(["sh", "-ec", command]);
  if (status !== 0) throw new Error(`${command}\nstatus ${status}: ${stderr}`);
  return stdout;
}

/** tar makes new files, and cp writes into those that are there. */
export const RESTORES = {
  tar: { save: "tar -cf copy.tar .local", restore: "tar -xf copy.tar" },
  "cp -a": { save: "rm -rf copy; cp -a .local copy", restore: "cp -a copy/. .local" },
};
