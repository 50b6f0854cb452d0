// The baz operations for TypeScript programs: text instead of bytes, and errors instead of outcomes.
import type { Manager, Outcome } from "../baz/index.ts";
import { decodeText, encodeText } from "../plugins/js_values.ts";

type Operations = typeof import("../baz/index.ts");

/** An installed baz plugin. */
export interface BazPlugin {
  readonly name: string;
  readonly folder: string;
  readonly enabled: boolean;
  /** Its `BAZP_VER`, or "" if its `baz.env` cannot be read. */
  readonly version: string;
}

/** A folder, or anything that git can clone, with a branch, tag or commit to pin it to. */
export type BazSource = { readonly local: string } | {
  readonly git: string;
  readonly ref?: string;
};

/** Nothing asks for consent. Each change gives the names of the plugins that it has changed. */
export interface Baz {
  list(): Promise<BazPlugin[]>;
  install(...sources: BazSource[]): Promise<string[]>;
  uninstall(...names: string[]): Promise<string[]>;
  /** Without names, it updates all. */
  update(...names: string[]): Promise<string[]>;
  /** Undoes a plugin's last update. */
  rollback(name: string): Promise<string[]>;
  enable(...names: string[]): Promise<string[]>;
  disable(...names: string[]): Promise<string[]>;
}

/** One plugin's failure does not stop the others, but is thrown at the end. */
async function change(
  operate: (baz: Operations, manager: Manager) => Promise<Outcome[]>,
): Promise<string[]> {
  const baz = await import("../baz/index.ts");
  const outcomes = await operate(baz, await baz.openManager());
  const failures = outcomes.flatMap(({ name, error }) => error ? `${name}: ${error.message}` : []);
  if (failures.length > 0) throw new Error(decodeText(failures.join("; ")));
  return outcomes.filter(({ changed }) => changed).map(({ name }) => decodeText(name));
}

export const BAZ: Baz = {
  list: async () =>
    (await import("../baz/index.ts")).installedPlugins().map(({ name, root, enabled, index }) => ({
      name: decodeText(name),
      folder: decodeText(root),
      enabled,
      version: decodeText(index?.variables.get("BAZP_VER") ?? ""),
    })),
  install: (...sources) =>
    change((baz, manager) =>
      baz.install(
        manager,
        sources.map((source) =>
          "local" in source ? { method: "local", location: encodeText(source.local) } : {
            method: "git",
            location: encodeText(source.git),
            ref: source.ref && encodeText(source.ref),
          }
        ),
      )
    ),
  uninstall: (...names) => change((baz, manager) => baz.uninstall(manager, names.map(encodeText))),
  update(...names) {
    return change((baz, manager) =>
      baz.update(
        manager,
        (names.length > 0 ? names.map(encodeText) : baz.STORE.updatableNames()).map((name) => ({
          name,
        })),
      )
    );
  },
  rollback: (name) =>
    change(async (baz, manager) => [await baz.rollback(manager, encodeText(name))]),
  enable: (...names) =>
    change((baz, manager) => baz.setEnabled(manager, names.map(encodeText), true)),
  disable: (...names) =>
    change((baz, manager) => baz.setEnabled(manager, names.map(encodeText), false)),
};
