// The commands that change the current directory.
import { enterDirectory, logicalDirectory } from "../exec/directory.ts";
import { print } from "../library/files/standard.ts";
import { display } from "../library/format/display.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import { stat } from "../os/files.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import type { BuiltinCommand } from "./command.ts";
import type { BuiltinHost } from "./host.ts";
import { readOptions } from "./options.ts";
import { elementsOf } from "../exec/words/words.ts";
import { expandHome } from "../context/user_files.ts";

const PLACES = "+N counts from the left of what dirs shows, from 0, and -N from the right.";

export const FOLDER_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["cd"],
    usage: "cd [-P] [FOLDER | -]",
    signature: "(...) As Boolean",
    help: "Changes the current directory, by default to the home folder.\n" +
      "`cd -` goes back to the previous one. `..` undoes a step through a link, unless -P is " +
      "given. A relative name is also looked for in the folders of $CDPATH.",
    example: ["cd /usr/bin; cd ..; pwd", "/usr"],
    run(shell, ...args: Variant[]) {
      const { options, operands: [name = homeFolder()] } = readOptions(args, "LP", 1);
      if (name !== "") enter(shell, name, options.has("P"));
      return announce(shell);
    },
  },
  {
    names: ["pushd"],
    usage: "pushd [FOLDER | +N | -N]",
    signature: "(...)",
    help: "Changes the current directory, and remembers the one that it leaves.\n" +
      `Alone it swaps the first two, and with a number it rotates the list. ${PLACES}`,
    example: ["cd /etc; pushd /usr; popd", "/usr /etc\n/etc"],
    run(shell, ...args: Variant[]) {
      const all = stack(shell);
      const { place, options, operands: [name] } = readPlace(args, "n", all, 1);
      if (name !== undefined && options.has("n")) return arrange(shell, all.toSpliced(1, 0, name));
      if (name !== undefined) {
        enter(shell, name, false);
        return arrange(shell, [logicalDirectory(), ...all], true);
      }
      if (place !== undefined) return arrange(shell, [...all.slice(place), ...all.slice(0, place)]);
      if (all.length < 2) throw new GbError("pushd: there is no other directory");
      arrange(shell, [all[1], all[0], ...all.slice(2)]);
    },
  },
  {
    names: ["popd"],
    usage: "popd [+N | -N]",
    signature: "(...)",
    help: "Goes back to the directory that pushd has left.\n" +
      `With a number it forgets that one. ${PLACES}`,
    example: ["cd /etc; pushd /usr > /dev/null; popd", "/etc"],
    run(shell, ...args: Variant[]) {
      const all = stack(shell);
      const { place = 0, options } = readPlace(args, "n", all);
      if (all.length < 2) throw new GbError("popd: the directory stack is empty");
      arrange(shell, all.toSpliced(place || Number(options.has("n")), 1));
    },
  },
  {
    names: ["dirs"],
    usage: "dirs [-clpv] [+N | -N]",
    signature: "(...)",
    help: "Shows the current directory and those that pushd has left.\n" +
      "-v numbers them, -p gives each a line, -l spells out ~, and -c forgets them.",
    example: ["cd /etc; pushd /usr > /dev/null; dirs -v", " 0  /usr\n 1  /etc"],
    run(shell, ...args: Variant[]) {
      const all = stack(shell);
      const { place, options } = readPlace(args, "clpv", all);
      if (options.has("c")) return shell.executor.change({ folders: [] });
      const shown = (options.has("l") ? all : all.map(withTilde))
        .map((folder, i) => options.has("v") ? `${String(i).padStart(2)}  ${folder}` : folder);
      const between = options.has("v") || options.has("p") ? "\n" : " ";
      print(null, `${place === undefined ? shown.join(between) : shown[place]}\n`);
    },
  },
];

/** As in bash, it says where it has gone if that is not what was typed. */
function enter(shell: BuiltinHost, name: Bytes, physical: boolean): void {
  const folder = name === "-" ? getEnv("OLDPWD") : onSearchPath(shell, name) ?? name;
  if (folder === undefined) throw new GbError("There is no previous directory");
  enterDirectory(folder, physical);
  if (folder !== name) print(null, `${logicalDirectory()}\n`);
}

/** The folder that `$CDPATH` gives for a name. */
export function onSearchPath(
  { variables }: Pick<BuiltinHost, "variables">,
  name: Bytes,
): Bytes | undefined {
  if (/^\.{0,2}(\/|$)/.test(name)) return undefined;
  return elementsOf(variables.setting("CDPATH")).flatMap((one) => display(one).split(":"))
    .map((folder) => folder === "" || folder === "." ? name : `${expandHome(folder)}/${name}`)
    .find((path) => stat(path)?.kind === "folder");
}

function announce(shell: BuiltinHost): true {
  if (!shell.executor.isSubshell) shell.onDirectoryChange?.();
  return true;
}

function stack(shell: BuiltinHost): Bytes[] {
  return [logicalDirectory(), ...shell.executor.settings.folders];
}

/** Makes this the stack, with the current directory first, and shows it. */
function arrange(shell: BuiltinHost, all: readonly Bytes[], hasMoved = false): void {
  const moves = all[0] !== logicalDirectory();
  if (moves) enterDirectory(all[0], false);
  shell.executor.change({ folders: all.slice(1) });
  print(null, `${stack(shell).map(withTilde).join(" ")}\n`);
  if (moves || hasMoved) announce(shell);
}

/** The options, and the index in the stack that a `+N` or `-N` among them means. */
function readPlace(args: Variant[], letters: string, all: readonly Bytes[], most = 0) {
  const words = args.map(display);
  const word = words.find((one) => /^[-+]\d+$/.test(one));
  const count = Math.abs(Number(word));
  if (count >= all.length) throw new GbError(`The directory stack has no entry ${word}`);
  const place = word === undefined ? undefined : word[0] === "+" ? count : all.length - 1 - count;
  return { place, ...readOptions(words.filter((one) => one !== word), letters, most) };
}

function withTilde(folder: Bytes): Bytes {
  const home = homeFolder();
  return `${folder}/`.startsWith(`${home}/`) ? `~${folder.slice(home.length)}` : folder;
}
