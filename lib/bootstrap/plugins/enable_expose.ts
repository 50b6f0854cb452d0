// The manifest's `enable` and `expose`.
import { isFunctionName } from "../../bash/names.ts";
import { visibleNames } from "../../sources/paths.ts";
import { Context } from "../../context/context.ts";
import { ContextFolder } from "../../context/folder.ts";
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { embeddedPath } from "../../os/embedded.ts";
import { stat } from "../../os/files.ts";
import { readExposed } from "../../plugins/exposed_list.ts";
import { userFolder } from "../../plugins/folders.ts";
import { isVirtual, splitMethodPath, splitPath } from "../../plugins/path.ts";
import { checkExists, isEnabled, setEnabled } from "../../plugins/settings.ts";
import { BUILTIN_COMMANDS } from "../../builtins/index.ts";
import { withoutEnding } from "../../linking/search_path.ts";
import { Shell } from "../../shell/shell.ts";
import { varsPath } from "../../context/user_files.ts";
import { type Owned, ownedOfKind } from "../journal.ts";
import { type Placement, throughLinks } from "../files/placement.ts";
import type { Item, Manifest } from "../manifest/manifest.ts";
import { runGsh } from "../scripts.ts";
import { type Planning, recorded, type Step } from "../step.ts";

function withContext<T>(use: (context: Context) => T): T {
  const context = Context.open();
  try {
    return use(context);
  } finally {
    context.close();
  }
}

/** Planning must not make a context where there is none. */
function hasContext(): boolean {
  return stat(ContextFolder.inherited().database) !== undefined;
}

function isEnabledNow(path: string): boolean {
  return isVirtual(path) || (hasContext() && withContext((context) => isEnabled(context, path)));
}

/** Gives the items that pass `check`. What it throws about another is that one's mistake. */
function sound(items: Item[], { file }: Planning, check: (text: Bytes) => void): Bytes[] {
  return items.flatMap(({ text, key }) => {
    try {
      check(text);
      return text;
    } catch (error) {
      return file.complain(key, (error as Error).message) ?? [];
    }
  });
}

function requirePlugin(path: string, { links, plugins }: Coming): void {
  if (plugins.includes(path)) return;
  const folder = `${userFolder()}/${splitPath(path).join("/")}`;
  const isLinked = ["main.ts", "main.js"]
    .some((main) => stat(throughLinks(`${folder}/${main}`, links)));
  if (!isLinked) checkExists(path);
}

/** What the earlier steps of a plan will have brought. */
export interface Coming {
  readonly links: Placement[];
  /** The paths of the `[[plugin]]` entries, which are enabled too. */
  readonly plugins: string[];
}

export function planEnable(items: Item[], coming: Coming, planning: Planning): Step[] {
  const listed = sound(items, planning, (path) => requirePlugin(path, coming));
  return [...new Set([...coming.plugins, ...listed])]
    .filter((path) => !isEnabledNow(path))
    .map((path) => ({
      ...enableStep({ path }),
      apply() {
        // A link may have brought in a context that has it enabled.
        if (!isEnabledNow(path)) {
          recorded({ kind: "enable", path }, enableStep({ path }), planning).apply();
        }
      },
    }));
}

function enabledBy(enable: Item[], { plugins }: Coming): string[] {
  return [...plugins, ...enable.map(({ text }) => text)];
}

export function enableStep({ path }: { path: string }): Step {
  return {
    verb: "enable",
    object: path,
    apply: () => withContext((context) => setEnabled(context, path, true)),
  };
}

export function disableStep({ path }: { path: string }): Step {
  return {
    verb: "disable",
    object: path,
    apply() {
      if (isEnabledNow(path)) withContext((context) => setEnabled(context, path, false));
    },
  };
}

/** Whether the sub will be there once the links are made. */
function hasSub(name: Bytes, links: Placement[]): boolean {
  const subs = varsPath("subs");
  const files = [
    ...[throughLinks(subs, links), embeddedPath("subs")].flatMap(visibleNames),
    ...links.map(({ target }) => target.replace(`${subs}/`, "")),
  ];
  const builtins = BUILTIN_COMMANDS.flatMap(({ names }) => names);
  return [...files, ...builtins].some((file) =>
    lowerCase(withoutEnding(file)) === lowerCase(name)
  ) ||
    (hasContext() && new Shell({ interactive: false, args: ["gsh"] }).linker.hasSub(name));
}

function functionName(target: Bytes): Bytes {
  return target.slice(target.lastIndexOf(":") + 1);
}

/** With `scriptsRun`, a sub need not exist yet, since a script may define it. */
export function planExpose(
  { expose, enable }: Manifest,
  coming: Coming,
  planning: Planning,
  { scriptsRun }: { scriptsRun: boolean },
): Step[] {
  const exposed = new Map(readExposed().map(({ name, target }) => [name, target]));
  const pending = expose.filter(({ text }) => exposed.get(functionName(text)) !== text);
  return sound(pending, planning, (target) => {
    const name = functionName(target);
    if (!isFunctionName(name)) throw new Error(`bash cannot have a function named '${name}'`);
    if (exposed.has(name)) throw new Error(`${name} already stands for ${exposed.get(name)}`);
    exposed.set(name, target);
    if (target !== name) {
      const [path] = splitMethodPath(target);
      requirePlugin(path, coming);
      if (!enabledBy(enable, coming).includes(path) && !isEnabledNow(path)) {
        throw new Error(`plugin ${path} is not enabled; add it to enable`);
      }
    } else if (!scriptsRun && !hasSub(name, coming.links)) {
      throw new Error(`there is no sub '${name}'; link its file to ~/vars/subs/${name}`);
    }
  }).map((target) =>
    recorded({ kind: "expose", name: functionName(target) }, exposeStep({ target }), planning)
  );
}

export function exposeStep({ target }: { target: Bytes }): Step {
  return {
    verb: "expose",
    object: `${target} as the bash function ${functionName(target)}`,
    apply: () => runGsh("expose", "--", target),
  };
}

export function unexposeStep({ name }: { name: Bytes }): Step {
  return {
    verb: "remove",
    object: `the bash function ${name}`,
    apply() {
      if (readExposed().some((one) => one.name === name)) runGsh("expose", "--remove", "--", name);
    },
  };
}

/** Takes back what earlier runs exposed and enabled, if the manifest no longer asks for it. */
export function pruneEnableExpose(
  { enable, expose }: Manifest,
  coming: Coming,
  owned: Owned,
  planning: Planning,
): Step[] {
  const ours = ownedOfKind(owned, "expose").map(({ name }) => name);
  const functions = readExposed()
    .filter(({ name }) =>
      ours.includes(name) && !expose.some(({ text }) => functionName(text) === name)
    );
  const paths = ownedOfKind(owned, "enable").map(({ path }) => path)
    .filter((path) => !enabledBy(enable, coming).includes(path) && isEnabledNow(path));
  return [
    ...functions.map(({ name, target }) =>
      recorded({ kind: "unexpose", name, target }, unexposeStep({ name }), planning)
    ),
    ...paths.map((path) => recorded({ kind: "disable", path }, disableStep({ path }), planning)),
  ];
}
