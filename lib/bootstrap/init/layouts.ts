// Tells from its names how a repository is laid out, and where each thing in it belongs.
import { basename } from "node:path";
import type { Bytes } from "../../os/bytes.ts";
import { listFolder } from "../../os/directory.ts";
import { exists, isFolder } from "../../sources/paths.ts";
import { filesUnder } from "../files/placement.ts";
import { literalPattern } from "../manifest/patterns.ts";
import { Draft } from "./draft.ts";
import { carryPackage, IGNORE_FILE, readStowrc } from "./stow.ts";

const anyOf = (names: string, flags = "") =>
  new RegExp(`^(${names.trim().split(/\s+/).join("|")})$`, flags);

/** What belongs to the repository, and not in a home folder. */
const REPOSITORY_FILE = anyOf(
  String.raw`\.git(hub|lab.*|modules|ignore|attributes|keep)? \.(editorconfig|DS_Store|keep|stow.*)
  \.(travis\.yml|circleci|devcontainer|pre-commit.*|idea|vscode|mailmap) gsh\.lock
  (README|LICEN[CS]E|COPYING|CHANGELOG|CONTRIBUTING|CODEOWNERS|TODO).* .*\.(md|png|jpe?g|gif)
  docs? tests? screenshots? previews? images? assets`,
  "i",
);

const INSTALLER = anyOf(String.raw`(install|setup|bootstrap|deploy|update|sync)([._-].*)? scripts?
  init hooks [^.].*\.(sh|bash|py|rb|ps1) (Make|Rake|Brew|Gem|Docker|Vagrant|[Jj]ust)file.*`);

/** Names that have a dot before them in a home folder. */
const DOTFILE = anyOf(String.raw`[A-Za-z]+rc (bash_|z)?(profile|login|logout|aliases) zshenv
  git(config|ignore|attributes|message)(_global|\.local)? tmux\.conf X(resources|defaults|modmap)
  (bash_)?(functions|exports|prompt) emacs(\.d)? dircolors hushlogin ctags`);

/** Folders that belong in ~/.config. */
const CONFIGURATION = anyOf(`nvim fish helix alacritty kitty wezterm ghostty foot zellij i3 sway
  hypr waybar polybar rofi dunst picom mpv ranger yazi htop btop bat lazygit zathura nushell`);

const isHidden = (name: Bytes) => name[0] === ".";
const UNKNOWN = "it is not clear where it belongs";

/** The layout that explains the most names at the top wins. */
export function fromLayout(folder: Bytes): Draft {
  const inside = (name: Bytes) =>
    isFolder(`${folder}/${name}`)
      ? listFolder(`${folder}/${name}`).filter((one) => !REPOSITORY_FILE.test(one)).sort()
      : [];
  const names = inside(".");
  const visible = names.filter((name) => !isHidden(name));
  const packages = visible.filter((name) => inside(name).some((one) => /^(\.|dot-)/.test(one)));
  const inTopic = (name: Bytes) =>
    inside(name).filter((one) => DOTFILE.test(one) || one.endsWith(".symlink"));
  const stow = readStowrc(folder);

  const layouts: [number, string, (draft: Draft) => void][] = [
    [names.filter((name) => /^(\.|dot-)/.test(name)).length, "a mirror of the home folder", mirror],
    [packages.length, "Stow packages", stowPackages],
    [
      visible.filter((name) => DOTFILE.test(name) || name === "config").length,
      "files without their dots",
      undotted,
    ],
    [
      visible.filter((name) => inTopic(name).length > 0 || CONFIGURATION.test(name)).length,
      "folders by topic",
      topics,
    ],
  ];
  const [score, layout, carry] = stow.target && packages.length <= visible.length / 2
    ? [1, "one Stow package", wholePackage]
    : layouts.reduce((best, one) => one[0] > best[0] ? one : best);
  if (score === 0) throw new Error("nothing here looks like dotfiles; write gsh.toml by hand");
  const draft = new Draft(layout);
  const own = listFolder(folder).filter((name) => name !== ".git" && !names.includes(name)).sort();
  carry(draft);
  return draft;

  function omit(draft: Draft, name: Bytes): void {
    draft.omit(name, INSTALLER.test(name) ? "it sets things up; name a script in run" : UNKNOWN);
  }

  function omitOwn(draft: Draft): void {
    if (own.length > 0) draft.omit(own.join(", "), "taken for the repository's own");
  }

  /** One tree of the whole folder, less the names that `belongs` rejects. */
  function wholeTree(draft: Draft, belongs: (name: Bytes) => boolean, dot?: true): void {
    const except = [...own, ...names.filter((name) => !belongs(name))].map(literalPattern);
    draft.trees.unshift({ from: ".", dot, except: except.length > 0 ? except : undefined });
    omitOwn(draft);
  }

  function wholePackage(draft: Draft): void {
    carryPackage(draft, folder, ".", stow);
  }

  function mirror(draft: Draft): void {
    const isForStow = exists(`${folder}/${IGNORE_FILE}`) || exists(`${folder}/.stowrc`) ||
      names.some((name) => name.startsWith("dot-"));
    if (isForStow) return wholePackage(draft);
    wholeTree(draft, (name) => {
      if (isHidden(name)) return true;
      const isPlace = inside(name).length > 0 && !INSTALLER.test(name);
      if (!isPlace) omit(draft, name);
      return isPlace && !carryConfiguration(draft, name);
    });
  }

  function stowPackages(draft: Draft): void {
    for (const name of names) {
      const isPackage = packages.includes(name) || inside(name).includes("bin");
      if (isPackage && !isHidden(name)) carryPackage(draft, folder, name, stow);
      else carryAlone(draft, name);
    }
    omitOwn(draft);
  }

  function undotted(draft: Draft): void {
    wholeTree(draft, (name) => {
      const host = /^host-(.+)/.exec(name)?.[1];
      if (host && inside(name).length > 0) {
        draft.trees.push({ from: name, dot: true, when: { host } });
      } else if (INSTALLER.test(name) || /^(tag-|(private_)?dot_)/.test(name)) omit(draft, name);
      else return !carryConfiguration(draft, name);
      return false;
    }, true);
  }

  function topics(draft: Draft): void {
    for (const name of names) {
      const files = isHidden(name) || CONFIGURATION.test(name) ? [] : inTopic(name);
      if (files.length === 0) carryAlone(draft, name);
      else {
        for (const file of files) draft.links.push(withDot(`${name}/${file}`));
        const rest = inside(name).filter((one) => !files.includes(one));
        if (rest.length > 0) draft.omit(rest.map((one) => `${name}/${one}`).join(", "), UNKNOWN);
      }
    }
    omitOwn(draft);
  }

  /** For a name at the top that the layout does not explain. */
  function carryAlone(draft: Draft, name: Bytes): void {
    if (carryConfiguration(draft, name)) return;
    const bare = name.replace(/^\.|\.symlink$/g, "");
    const hasFiles = inside(name).length > 0 &&
      filesUnder(`${folder}/${name}`, () => false).length > 0;
    if (hasFiles && /^(bin|\.?(config|ssh|gnupg|local))$/.test(name)) {
      draft.trees.push({ from: name, to: name === "bin" ? "~/bin" : `~/.${bare}` });
    } else if (DOTFILE.test(bare) || name.endsWith(".symlink")) draft.links.push(withDot(name));
    else omit(draft, name);
  }

  function carryConfiguration(draft: Draft, name: Bytes): boolean {
    const belongs = CONFIGURATION.test(name) && inside(name).length > 0;
    if (belongs) draft.trees.push({ from: name, to: `~/.config/${name}` });
    return belongs;
  }
}

function withDot(from: Bytes) {
  return { from, to: `~/.${basename(from).replace(/^\.|\.symlink$/g, "")}` };
}
