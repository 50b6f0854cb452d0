// Writes the files of a release for this machine's architecture.
import { join, resolve } from "node:path";
import { VERSION } from "../lib/version.ts";
import { builtExecutable, executableParts, otherParts, type Part, writeParts } from "./layout.ts";
import { archiveOf, filesUnder, run, runTool, scratchFolder, writeFile } from "./tools.ts";

const DEBIAN_ARCHITECTURE = Deno.build.arch === "aarch64" ? "arm64" : "amd64";

/** Unpacked with `--strip-components=1` into a prefix, the archive is an installation. */
function writeArchive(folder: string, contents: Part[]): string {
  const name = `gsh-${VERSION}-linux-${Deno.build.arch}`;
  using stage = scratchFolder();
  writeParts(join(stage.path, name), contents);
  Deno.writeFileSync(join(folder, `${name}.tar.gz`), archiveOf(stage.path, name));
  return `${name}.tar.gz`;
}

function writeDeb(folder: string, contents: Part[]): string {
  const name = `gsh_${VERSION}_${DEBIAN_ARCHITECTURE}.deb`;
  using stage = scratchFolder();
  const root = join(stage.path, "root");
  writeParts(join(root, "usr"), contents.map(asDebianHasIt));
  const sums = checksums(root, filesUnder(root), "md5sum");
  writeFile(join(root, "DEBIAN/control"), control(root));
  writeFile(join(root, "DEBIAN/md5sums"), sums);
  // debianutils keeps /etc/shells, which chsh consults.
  writeFile(join(root, "DEBIAN/postinst"), onAction("configure", "add-shell"), 0o755);
  writeFile(join(root, "DEBIAN/postrm"), onAction("remove", "remove-shell"), 0o755);
  run(["dpkg-deb", "--root-owner-group", "-Zgzip", "--build", root, join(folder, name)]);
  return name;
}

function asDebianHasIt(part: Part): Part {
  const path = part.path
    .replace("zsh/site-functions", "zsh/vendor-completions")
    .replace("doc/gsh/LICENSE", "doc/gsh/copyright");
  return { ...part, path };
}

function control(root: string): string {
  const bytes = filesUnder(root)
    .reduce((sum, name) => sum + Deno.statSync(join(root, name)).size, 0);
  return `Package: gsh
Version: ${VERSION}
Architecture: ${DEBIAN_ARCHITECTURE}
Maintainer: ${Deno.env.get("DEBEMAIL") ?? "The gsh authors <gsh@localhost>"}
Installed-Size: ${Math.ceil(bytes / 1024)}
Depends: libc6 (>= 2.27), libgcc-s1 | libgcc1, coreutils (>= 8.30)
Recommends: git, libreadline8
Suggests: bash-completion
Section: shells
Priority: optional
Description: shell whose language is Gambas, and a plugin manager for bash
 gsh mixes Gambas with ordinary command lines and shares variables between
 shells. It also manages baz plugins, runs TypeScript plugins and zx scripts,
 and sets up an account from a dotfile manifest.
`;
}

function onAction(action: string, tool: string): string {
  return `#!/bin/sh\nset -e\nif [ "$1" = ${action} ]; then ${tool} /usr/bin/gsh; fi\n`;
}

function checksums(folder: string, names: string[], tool: string): string {
  return new TextDecoder().decode(run([tool, "--", ...names], { cwd: folder }));
}

await runTool("package", () => {
  // Packages are for every user, whatever the packager's own umask.
  Deno.umask(0o022);
  const folder = resolve(Deno.args[0]);
  const contents = [...executableParts(builtExecutable()), ...otherParts()];
  Deno.mkdirSync(folder, { recursive: true });
  const names = [writeArchive(folder, contents), writeDeb(folder, contents)];
  writeFile(join(folder, "SHA256SUMS"), checksums(folder, names, "sha256sum"));
  for (const name of [...names, "SHA256SUMS"]) console.log(join(folder, name));
});
