// Installs gsh under a prefix, or removes it from there.
import { existsSync, lstatSync, readdirSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { Command } from "commander";
import {
  BAZ_LINK,
  builtExecutable,
  EXECUTABLE,
  executableParts,
  otherParts,
  UNPACKED,
  writeParts,
} from "./layout.ts";
import { runTool } from "./tools.ts";

function install(prefix: string): void {
  Deno.mkdirSync(join(prefix, "bin"), { recursive: true });
  const parts = [...executableParts(builtExecutable()), ...otherParts()];
  const baz = join(prefix, BAZ_LINK);
  if (holdsOtherBaz(prefix)) {
    let kept = `${baz}.before-gsh`;
    while (lstatSync(kept, { throwIfNoEntry: false })) kept += "~";
    Deno.renameSync(baz, kept);
    console.log(`Kept the baz that was there as ${kept}`);
  }
  writeParts(prefix, parts);
  removeOtherVersions(prefix, parts.map(({ path }) => path));
  console.log(`Installed ${prefix}/bin/gsh`);
  if (!Deno.env.get("PATH")?.split(":").includes(`${prefix}/bin`)) {
    console.log(`${prefix}/bin is not on your PATH yet`);
  }
}

/** A shell that still runs one of them unpacks it again, into its user's cache. */
function removeOtherVersions(prefix: string, paths: string[]): void {
  const folder = join(prefix, UNPACKED);
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    if (/^(runtime|program)-/.test(name) && !paths.some((path) => path.includes(`/${name}/`))) {
      rmSync(join(folder, name), { recursive: true });
    }
  }
}

function uninstall(prefix: string): void {
  const ours = [{ path: EXECUTABLE }, ...otherParts()]
    .filter(({ path }) => path !== BAZ_LINK || !holdsOtherBaz(prefix));
  for (const { path } of ours) rmSync(join(prefix, path), { force: true });
  for (const folder of [UNPACKED, "share/doc/gsh"]) {
    rmSync(join(prefix, folder), { recursive: true, force: true });
  }
  console.log(`Removed gsh from ${prefix}; your variables and plugins are kept`);
}

function holdsOtherBaz(prefix: string): boolean {
  const path = join(prefix, BAZ_LINK);
  const found = lstatSync(path, { throwIfNoEntry: false });
  return found !== undefined && !(found.isSymbolicLink() && Deno.readLinkSync(path) === "gsh");
}

await runTool("install", () => {
  const usual = Deno.uid() === 0 ? "/usr/local" : join(homedir(), ".local");
  const options = new Command("scripts/install")
    .option("--prefix <DIR>", "install into DIR/bin and DIR/share", usual)
    .option("--uninstall", "remove what was installed there")
    .parse(Deno.args, { from: "user" })
    .opts();
  if (options.prefix === "") throw new Error("the prefix is empty");
  (options.uninstall ? uninstall : install)(resolve(options.prefix));
});
