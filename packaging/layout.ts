// What an installation holds. scripts/install, the release archive and the .deb all lay out this.
import { dirname, join, resolve } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { splitSingleFile, withRuntime } from "../lib/os/single_file.ts";
import { renderManual } from "./manual.ts";
import { filesUnder, replaceWith, ROOT, run, scratchFolder } from "./tools.ts";

/** A file under the prefix: a link, or bytes that are made when they are wanted. */
export type Part =
  | { path: string; link: string }
  | { path: string; content: () => Uint8Array; mode?: number };

/** The links that make gsh stand in for baz. */
export const BAZ_LINK = "bin/baz";

/** Holds the runtime and the program, unpacked, in folders that are named after their content. */
export const UNPACKED = "lib/gsh";

export const EXECUTABLE = "bin/gsh";

/** What stands for a built gsh. `bin/gsh` comes last, so that it never lacks its files. */
export function executableParts(executable: string): Part[] {
  const part = (path: string, bytes: Uint8Array, mode = 0o755): Part => ({
    path,
    content: () => bytes,
    mode,
  });
  const file = Deno.readFileSync(executable);
  const single = splitSingleFile(file);
  if (!single) return [part(EXECUTABLE, file)];
  if (single.runtime.length === 0) {
    throw new Error(`${executable} is installed, and not a single file`);
  }
  using scratch = scratchFolder();
  const program = join(scratch.path, single.programName);
  Deno.mkdirSync(program);
  Deno.writeFileSync(`${program}.tar.gz`, single.program);
  run(["tar", "-xzf", `${program}.tar.gz`, "-C", program]);
  return [
    part(`${UNPACKED}/${single.runtimeName}/gsh`, gunzipSync(single.runtime)),
    ...filesUnder(program).map((name) =>
      part(
        `${UNPACKED}/${single.programName}/${name}`,
        Deno.readFileSync(join(program, name)),
        Deno.statSync(join(program, name)).mode! & 0o100 ? 0o755 : 0o644,
      )
    ),
    part(EXECUTABLE, withRuntime(single, new Uint8Array())),
  ];
}

/** All the rest. */
export function otherParts(): Part[] {
  const copy = (path: string, source: string): Part => ({
    path,
    content: () => Deno.readFileSync(join(ROOT, source)),
  });
  const pages = filesUnder(join(ROOT, "docs")).map((name) => `docs/${name}`);
  return [
    { path: BAZ_LINK, link: "gsh" },
    copy("share/bash-completion/completions/gsh", "completions/gsh.bash"),
    { path: "share/bash-completion/completions/baz", link: "gsh" },
    copy("share/zsh/site-functions/_gsh", "completions/gsh.zsh"),
    copy("share/fish/vendor_completions.d/gsh.fish", "completions/gsh.fish"),
    { path: "share/fish/vendor_completions.d/baz.fish", link: "gsh.fish" },
    { path: "share/man/man1/gsh.1.gz", content: () => gzipSync(renderManual(), { level: 9 }) },
    { path: "share/man/man1/baz.1.gz", link: "gsh.1.gz" },
    ...["README.md", "LICENSE", ...pages].map((name) => copy(`share/doc/gsh/${name}`, name)),
  ];
}

/** Each file is replaced in one step, so a gsh that starts meanwhile finds a whole one. */
export function writeParts(prefix: string, list: Part[]): void {
  for (const part of list) {
    Deno.mkdirSync(dirname(join(prefix, part.path)), { recursive: true });
    replaceWith(join(prefix, part.path), (draft) => {
      if ("link" in part) Deno.symlinkSync(part.link, draft);
      else Deno.writeFileSync(draft, part.content(), { mode: part.mode ?? 0o644 });
    });
  }
}

/** The executable that GSH_BIN names, or else a new build. */
export function builtExecutable(): string {
  const named = Deno.env.get("GSH_BIN");
  if (named) return resolve(named);
  run([join(ROOT, "scripts/build")], { stderr: "inherit" });
  return join(ROOT, "dist/gsh");
}
