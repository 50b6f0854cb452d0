// Tells from its names how a repository is laid out, and where each thing in it belongs.
import { basename } from "node:path";
import type { Bytes } from "../../os/bytes.ts";
import { listFolder } from "../../os/directory.ts";
import { exists, isFolder } from "../../sources/paths.ts";
import { literalPattern } from "../manifest/patterns.ts";
import { Draft } from "./draft.ts";
import { carryPackage, IGNORE_FILE, readStowrc } from "./stow.ts";

const anyOf = (names: string, flags = "") =>
  new RegExp(`^(${names.trim().split(/\s+/).join("|")})$`, flags);

/** What belongs to the repository, and not in a home folder. */
const REPOSITORY_FILE = anyOf(
  String.raw`\.git(hub|lab.*|modules|ignore|attributes|keep)? \.(editorconfig|DS_Store|keep|stow.*)
  \.(travis\.yml|circleci|devcontainer|pre-commit.*|idea|vscode|mailmap) gsh\.lock src
  (README|LICEN[CS]E|COPYING|CHANGELOG|CONTRIBUTING|CODEOWNERS|TODO).* [^.].*\.(md|png|jpe?g|gif)
  docs? tests? screenshots? previews? images? assets`,
  "i",
);

const INSTALLER = anyOf(String.raw`(install|setup|bootstrap|deploy|update|sync)([._-].*)? scripts?
  init hooks [^.].*\.(sh|py|rb|ps1) (Make|Rake|Brew|Gem|Docker|Vagrant|[Jj]ust)file.*`);

/** Names that have a dot before them in a home folder. */
const DOTFILE = anyOf(String.raw`[A-Za-z]+rc (bash_|z)?(profile|login|logout|aliases) zshenv
  git(config|ignore|attributes|message)(_global|\.local)? tmux\.conf X(resources|defaults|modmap)
  bash_(functions|exports|prompt) emacs(\.d)? dircolors hushlogin ctags .+\.symlink`);

const DOT_FOLDER = anyOf("config local ssh gnupg");

/** Folders that belong in ~/.config. */
const CONFIGURATION = anyOf(`nvim fish helix alacritty kitty wezterm ghostty foot zellij i3 sway
  hypr waybar polybar rofi dunst picom mpv ranger yazi htop btop bat lazygit zathura nushell`);

const UNKNOWN = "it is not clear where it belongs";

const hasDot = (name: Bytes) => /^(\.|dot-)/.test(name);
const bare = (name: Bytes) => name.replace(/^(\.|dot-)/, "");
const isFamiliar = (name: Bytes) => DOTFILE.test(bare(name)) || DOT_FOLDER.test(bare(name));

/** The layout that explains the most names at the top wins. */
export function fromLayout(folder: Bytes): Draft {
  const top = new Repository(folder);
  if (top.names.some((name) => /^(private_)?dot_/.test(name))) {
    throw new Error("these are chezmoi's names; run chezmoi apply, then gsh bootstrap --add");
  }
  const [hidden, visible] = [top.names.filter(hasDot), top.names.filter((name) => !hasDot(name))];
  const packages = visible.filter((name) => top.inside(name).some(hasDot)).length;
  const isOnePackage = top.stow.target !== undefined && packages <= visible.length / 2;
  const topics =
    visible.filter((name) =>
      CONFIGURATION.test(name) || top.inside(name).some((one) => DOTFILE.test(one))
    ).length;
  const layouts: [score: number, name: string, carry: () => void][] = [
    [isOnePackage ? Infinity : 0, "one Stow package", () => top.asPackage(".")],
    // A hidden name that is not familiar may be a setting for working on the repository.
    [
      hidden.reduce((sum, name) => sum + (isFamiliar(name) ? 1 : 0.25), 0),
      "a mirror of the home folder",
      () => top.asMirror(),
    ],
    [packages, "Stow packages", () => top.asPackages()],
    [visible.filter(isFamiliar).length, "files without their dots", () => top.asUndotted()],
    [topics, "folders by topic", () => top.asTopics()],
  ];
  const [score, layout, carry] = layouts.reduce((best, one) => one[0] > best[0] ? one : best);
  if (score === 0) throw new Error("nothing here looks like dotfiles; write gsh.toml by hand");
  top.draft.layout = layout;
  carry();
  return top.draft;
}

class Repository {
  readonly draft = new Draft();
  readonly stow;
  /** Those at the top, less the repository's own. */
  readonly names: Bytes[];

  constructor(private readonly folder: Bytes) {
    this.stow = readStowrc(folder);
    this.names = this.inside(".");
  }

  inside(name: Bytes): Bytes[] {
    const path = `${this.folder}/${name}`;
    return isFolder(path)
      ? listFolder(path).filter((one) => !REPOSITORY_FILE.test(one)).sort()
      : [];
  }

  asPackage(name: Bytes): void {
    carryPackage(this.draft, this.folder, name, this.stow);
  }

  asMirror(): void {
    const isForStow = [IGNORE_FILE, ".stowrc"].some((name) => exists(`${this.folder}/${name}`)) ||
      this.names.some((name) => name.startsWith("dot-"));
    if (isForStow) return this.asPackage(".");
    this.#asOneTree(undefined, (name) => {
      if (hasDot(name)) return true;
      if (this.inside(name).length === 0 || INSTALLER.test(name)) return this.#omit(name);
      return !this.#carryConfiguration(name);
    });
  }

  asUndotted(): void {
    this.#asOneTree(true, (name) => {
      const host = /^host-(.+)/.exec(name)?.[1];
      if (host) return void this.draft.trees.push({ from: name, dot: true, when: { host } });
      if (INSTALLER.test(name) || name.startsWith("tag-")) return this.#omit(name);
      return name.endsWith(".symlink") ? this.#link(name) : !this.#carryConfiguration(name);
    });
  }

  asPackages(): void {
    for (const name of this.names) {
      const isPackage = this.inside(name).some((one) => hasDot(one) || one === "bin");
      if (isPackage && !hasDot(name)) this.asPackage(name);
      else this.#carryAlone(name);
    }
    this.#omitOwn();
  }

  asTopics(): void {
    for (const name of this.names) {
      const paths = hasDot(name) || CONFIGURATION.test(name)
        ? []
        : this.inside(name).map((one) => `${name}/${one}`);
      const rest = paths.filter((path) => !DOTFILE.test(bare(basename(path))));
      if (rest.length === paths.length) this.#carryAlone(name);
      else if (rest.length > 0) this.draft.omit(rest.join(", "), UNKNOWN);
      for (const path of paths.filter((path) => !rest.includes(path))) this.#link(path);
    }
    this.#omitOwn();
  }

  /** The tree leaves out the names that `belongs` rejects. */
  #asOneTree(dot: true | undefined, belongs: (name: Bytes) => boolean | undefined): void {
    const except = [...this.names.filter((name) => !belongs(name)), ...this.#omitOwn()];
    this.draft.trees.unshift({ from: ".", dot, except: except.sort().map(literalPattern) });
  }

  /** For a name at the top that the layout does not explain. */
  #carryAlone(name: Bytes): void {
    if (this.#carryConfiguration(name)) return;
    if (this.inside(name).length > 0 && (name === "bin" || DOT_FOLDER.test(bare(name)))) {
      this.draft.trees.push({ from: name, to: name === "bin" ? "~/bin" : `~/.${bare(name)}` });
    } else if (DOTFILE.test(bare(name))) this.#link(name);
    else this.#omit(name);
  }

  #carryConfiguration(name: Bytes): boolean {
    const belongs = CONFIGURATION.test(name) && this.inside(name).length > 0;
    if (belongs) this.draft.trees.push({ from: name, to: `~/.config/${name}` });
    return belongs;
  }

  #link(from: Bytes): undefined {
    this.draft.links.push({ from, to: `~/.${bare(basename(from)).replace(/\.symlink$/, "")}` });
  }

  #omit(name: Bytes): undefined {
    this.draft.omit(
      name,
      INSTALLER.test(name) ? "it sets things up; name a script in run" : UNKNOWN,
    );
  }

  #omitOwn(): Bytes[] {
    const own = listFolder(this.folder).filter((one) =>
      one !== ".git" && REPOSITORY_FILE.test(one)
    );
    if (own.length > 0) this.draft.omit(own.sort().join(", "), "taken for the repository's own");
    return own;
  }
}
