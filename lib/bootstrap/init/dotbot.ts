// Carries over dotbot's install.conf.yaml.
import { basename, dirname, join, normalize, relative } from "node:path";
import { printable } from "../../bash/plugin.ts";
import { glob } from "../../exec/words/glob.ts";
import { protect } from "../../exec/words/pattern.ts";
import { type Bytes, fromText, toText } from "../../os/bytes.ts";
import { readFile } from "../../os/files.ts";
import { exists, isFolder } from "../../sources/paths.ts";
import { decodeSource } from "../../syntax/decode.ts";
import { isTable, type Table } from "../manifest/toml.ts";
import { shown } from "../paths.ts";
import { Draft, type When } from "./draft.ts";

const FILES = ["", "."].flatMap((dot) =>
  ["yaml", "yml", "json"].map((ending) => `${dot}install.conf.${ending}`)
);

/** The variables that mean the same on nearly every machine. */
const VARIABLES: Readonly<Record<string, string | undefined>> = {
  HOME: "~",
  XDG_CONFIG_HOME: "~/.config",
  XDG_DATA_HOME: "~/.local/share",
};

const ADVICE: Readonly<Record<string, string | undefined>> = {
  shell: "put it into a script, and name that in run",
  create: "only the folders that hold a link are made; make others in a script",
  clean: "gsh bootstrap --prune removes the links that gsh made",
};

/** Undefined if the folder has no such file. */
export async function fromDotbot(folder: Bytes): Promise<Draft | undefined> {
  const name = FILES.find((name) => exists(`${folder}/${name}`));
  if (!name) return undefined;
  const draft = new Draft(`dotbot's ${name}`);
  let defaults: Table = {};
  for (const [directive, data] of (await readTasks(`${folder}/${name}`)).flatMap(Object.entries)) {
    if (directive === "defaults") defaults = isTable(data?.link) ? data.link : {};
    else if (directive === "link" && isTable(data)) {
      for (const [target, value] of Object.entries(data)) {
        const options = { ...defaults, ...isTable(value) ? value : { path: value } };
        carryLink(draft, folder, fromText(target), options);
      }
    } else {
      for (const item of isTable(data) ? Object.keys(data) : [data].flat()) {
        const text = [item?.command ?? item ?? "~"].flat()[0];
        const what = fromText(typeof text === "string" ? text.trim() : JSON.stringify(text));
        draft.omit(
          `${directive} ${printable(what)}`,
          ADVICE[directive] ?? "it is a dotbot plugin's",
        );
      }
    }
  }
  return draft;
}

async function readTasks(path: Bytes): Promise<Table[]> {
  const { YAML } = (await import("../../bash/zx.ts")).loadZx();
  // zx's types leave out the options.
  const parse: (text: string, options: object) => unknown = YAML.parse;
  const text = toText(decodeSource(shown(path), readFile(path)).text);
  try {
    // dotbot knows `<<`, and lets a key stand twice.
    const tasks = parse(text, { merge: true, uniqueKeys: false, logLevel: "error" }) ?? [];
    if (Array.isArray(tasks) && tasks.every(isTable)) return tasks;
    throw new Error("it must be a list of tasks, such as - link:");
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0].replace(/:$/, "");
    throw new Error(`${shown(path)}: ${fromText(cause)}`);
  }
}

function expand(path: Bytes): Bytes {
  return path.replace(/^\$\{?(\w+)(?::-[^}]*)?\}?/, (written, name) => VARIABLES[name] ?? written);
}

function carryLink(draft: Draft, folder: Bytes, target: Bytes, options: Table): void {
  const text = (value: unknown) => fromText(String(value));
  const to = normalize(expand(target)).replace(/(?<=.)\/$/, "");
  const from = normalize(expand(text(options.path ?? toText(basename(to)).replace(/^\./, ""))));
  const test = options.if === undefined ? undefined : text(options.if);
  const when = test === undefined ? undefined : conditionOf(test);
  if (test !== undefined && !when) return draft.omit(target, `when cannot say: ${printable(test)}`);
  if (/\$[\w{]/.test(to + from)) return draft.omit(target, "a path cannot hold a variable");
  if (options.type === "hardlink") return draft.omit(target, "gsh makes no hard links");

  if (/^(true|yes|on)$/i.test(text(options.glob)) && /[*?[]/.test(from)) {
    const matches = (pattern: Bytes) =>
      glob(`${protect(folder)}/${pattern.replace(/\*\*$/, "**/*")}`, () => true)
        .filter((path) => exists(path) && !(pattern.includes("**") && isFolder(path)))
        .map((path) => relative(folder, path));
    const excluded = new Set([options.exclude ?? []].flat().map(text).flatMap(matches));
    const base = dirname(`${from.split(/[*?[]/)[0]}_`);
    const paths = matches(from).filter((path) => !excluded.has(path));
    if (paths.length === 0) draft.omit(target, `${from} matches nothing`);
    for (const path of paths) {
      const name = text(options.prefix ?? "") + relative(base, path);
      draft.links.push({ to: join(to, name), from: path, when });
    }
  } else if (/^~\/\.(ssh|gnupg)$/.test(to)) draft.trees.push({ from, to, when });
  else draft.links.push({ to, from, when });
}

/** Reads the usual shell tests: for a program, the system, the host, the user or a variable. */
function conditionOf(test: Bytes): When | undefined {
  const conditions = test.replace(/["']|\s*(\d|&)?>\s*(\/dev\/null|&\d)/g, "").split("&&")
    .map((part) =>
      simpleCondition(part.trim().replace(/^(?:test|\[\[?) +(.*?)(?: +\]\]?)?$/, "$1"))
    );
  const when = Object.assign({}, ...conditions);
  return Object.keys(when).length === conditions.length ? when : undefined;
}

const SUBJECTS: [RegExp, string][] = [
  [/^uname( -s)?$|^OSTYPE$/, "os"],
  [/^uname -m$/, "arch"],
  [/^hostname( -s)?$|^uname -n$|^HOSTNAME$/, "host"],
  [/^whoami$|^id -un$|^USER$/, "user"],
];

function simpleCondition(test: Bytes): When | undefined {
  const program = /^(! )?(?:-x \$\()?(?:command -v|which|type|hash) ([\w.+-]+)\)?$/.exec(test);
  if (program) return { command: (program[1] ? "!" : "") + program[2] };
  const variable = /^-([nz]) \$\{?(\w+)\}?$/.exec(test);
  if (variable) return { env: (variable[1] === "z" ? "!" : "") + variable[2] };

  const equality = /^(`|\$\(|\$\{?)([\w -]+?)[`)}]? +(!?)==? +([\w.*-]+)$/.exec(test);
  if (!equality) return undefined;
  const [, opening, subject, not, value] = equality;
  const key = SUBJECTS.find(([pattern]) => pattern.test(subject))?.[1];
  if (key) return { [key]: not + value.replace("linux-gnu", "linux") };
  return /[`(]/.test(opening) ? undefined : { env: `${not}${subject}=${value}` };
}
