import { didYouMean, withHint } from "../syntax/suggest.ts";
import {
  type Awaitable,
  BasePlugin,
  type Completer,
  type Configuration,
  type Plugin,
  type PluginManager,
  type Xyz,
} from "./api.ts";
import { attributesOf, checkAttributes } from "./attributes.ts";
import { causeOf, PluginError } from "./failure.ts";
import { decodeText, encodeText, jsToWire, wireToJs } from "./js_values.ts";
import { importAfresh } from "./modules.ts";
import { type Request, SYS_PLUGINS } from "./protocol.ts";
import type { Wire } from "./wire.ts";

/** The manager's way to the shell, which may be in another process. */
export interface ShellLink {
  /** Waits for the answer, so it suits only requests that call no plugin. */
  ask(request: Request): Wire;
  askAsync(request: Request): Promise<Wire>;
  configuration(): Configuration;
}

/** A prepared plugin. */
export interface Loaded {
  readonly attributes: Readonly<Record<string, string>>;
  readonly completers: Readonly<Record<string, Completer>>;
  readonly plugin: Plugin;
}

type Module = Record<string, unknown>;

const MENTION = /:(?:core|ui|vfs|fsrules|misc):\w[\w.-]*/g;

/** Applies `next` at once to a value, and later to a promise. */
function then<T, U>(value: Awaitable<T>, next: (value: T) => Awaitable<U>): Awaitable<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** Gives `plugin.name()` for a method and `plugin["name"]` for data, and hides all else. */
function publicFace(owner: Pick<BasePlugin, "public" | "public_data">): Plugin {
  const method = (name: string) =>
    Object.hasOwn(owner.public, name) ? owner.public[name].bind(owner) : undefined;
  return new Proxy({} as Plugin, {
    get(_, name: string) {
      if (name === "public") return new Proxy(owner.public, { get: (_, n: string) => method(n) });
      return name === "public_data" ? owner.public_data : method(name) ?? owner.public_data[name];
    },
  });
}

/** An item of one of a plugin's dictionaries. As in Gambas, the name's case need not match. */
export function member<D extends "public" | "public_data">(
  path: string,
  plugin: Plugin,
  dictionary: D,
  name: string,
): Plugin[D][string] {
  const names = Object.keys(plugin[dictionary]);
  const found = names.includes(name)
    ? name
    : names.find((other) => other.toLowerCase() === name.toLowerCase());
  if (found !== undefined) return plugin[dictionary][found] as Plugin[D][string];
  const kind = dictionary === "public" ? "method" : "data";
  throw new PluginError(
    withHint(`plugin ${path} has no public ${kind} '${name}'`, didYouMean(name, names)),
  );
}

/** Loads plugins and keeps them. A `chain` lists the plugins whose loading has led to a call. */
export class Manager {
  /** Imported, and not yet prepared. */
  readonly #modules = new Map<string, Module>();
  readonly #loaded = new Map<string, Awaitable<Loaded>>();
  readonly #preparing = new Set<string>();

  constructor(private readonly link: ShellLink) {}

  /** The manager as plugins know it. */
  face(chain: readonly string[] = []): PluginManager {
    const load = (path: string): Awaitable<Plugin> => {
      // A cached plugin may have been disabled since.
      if (!Object.hasOwn(SYS_PLUGINS, path)) this.#locate(path);
      return then(this.open(path, chain), ({ plugin }) => plugin);
    };
    return {
      load,
      reload: async (path: string) => (await this.reopen(path, chain)).plugin,
      from_load: (path: string, name: string) =>
        then(load(path), (plugin) => member(path, plugin, "public", name)),
      from_load_data: (path: string, name: string) =>
        then(load(path), (plugin) => member(path, plugin, "public_data", name)),
    } as PluginManager;
  }

  open(path: string, chain: readonly string[] = []): Awaitable<Loaded> {
    if (Object.hasOwn(SYS_PLUGINS, path)) return this.#virtual(path as keyof typeof SYS_PLUGINS);
    if (chain.includes(path) && this.#preparing.has(path)) {
      throw new Error(`${[...chain, path].join(" loads ")}, which is not yet prepared`);
    }
    return this.#loaded.get(path) ?? this.#load(path, [...chain, path]);
  }

  reopen(path: string, chain: readonly string[] = []): Awaitable<Loaded> {
    this.#modules.delete(path);
    this.#loaded.delete(path);
    return this.open(path, chain);
  }

  /** A failure is not kept, so the next call reads the files again. */
  #load(path: string, chain: readonly string[]): Awaitable<Loaded> {
    const file = this.#locate(path);
    const keep = (loaded: Loaded): Loaded => {
      this.#preparing.delete(path);
      this.#loaded.set(path, loaded);
      return loaded;
    };
    const fail = (error: unknown): never => {
      this.#preparing.delete(path);
      this.#loaded.delete(path);
      throw new PluginError(`cannot load plugin ${path}: ${causeOf(error)}`, error);
    };
    this.#preparing.add(path);
    try {
      const module = this.#modules.get(path) ?? this.#import(path, file);
      const loading = then(module, (module) => this.#prepare(path, module, chain));
      if (!(loading instanceof Promise)) return keep(loading);
      this.#loaded.set(path, loading.then(keep, fail));
      return this.#loaded.get(path)!;
    } catch (error) {
      return fail(error);
    }
  }

  #locate(path: string): string {
    return decodeText(this.link.ask({ kind: "locate", path: encodeText(path) }) as string);
  }

  /** Also imports the enabled plugins that the file names, so that it can load them without `await`. */
  async #import(path: string, file: string): Promise<Module> {
    const module = await importAfresh(file);
    this.#modules.set(path, module);
    for (const other of new Set(Deno.readTextFileSync(file).match(MENTION))) {
      if (this.#modules.has(other) || this.#loaded.has(other)) continue;
      try {
        await this.#import(other, this.#locate(other));
      } catch {
        // Whoever loads it will be told.
      }
    }
    return module;
  }

  #prepare(path: string, { XYZPlugin }: Module, chain: readonly string[]): Awaitable<Loaded> {
    this.#modules.delete(path);
    if (typeof XYZPlugin !== "function") throw new Error("it does not export a class XYZPlugin");
    if (!(XYZPlugin.prototype instanceof BasePlugin)) {
      throw new Error("its XYZPlugin does not extend BasePlugin");
    }
    const { link } = this;
    const xyz: Xyz = {
      pm: this.face(chain),
      get conf() {
        return link.configuration();
      },
    };
    const instance: BasePlugin = Reflect.construct(XYZPlugin, [xyz]);
    const attributes = attributesOf(instance);
    checkAttributes(attributes, path);
    // For a constructor that did not pass `xyz` on, and for static attributes.
    Object.assign(instance, { xyz });
    for (const name of ["NAME", "NAMESPACE"]) Reflect.set(instance, name, attributes[name]);
    return then(
      runPrepare(instance),
      () => ({ attributes, completers: instance.completers, plugin: publicFace(instance) }),
    );
  }

  #virtual(path: keyof typeof SYS_PLUGINS): Loaded {
    const { methods, summary } = SYS_PLUGINS[path];
    const method = (name: string) => (...values: unknown[]) => {
      const request: Request = { kind: "sys", path, name, args: values.map((v) => jsToWire(v)) };
      if (path === ":sys:run") return this.link.askAsync(request).then(wireToJs);
      return wireToJs(this.link.ask(request));
    };
    const exported = Object.fromEntries(methods.map((name) => [name, method(name)]));
    return {
      attributes: { BRIEF_DESCRIPTION: summary },
      completers: {},
      plugin: publicFace({ public: exported, public_data: {} }),
    };
  }
}

function runPrepare(instance: BasePlugin): unknown {
  const fail = (error: unknown): never => {
    throw new PluginError(`prepare() failed: ${causeOf(error)}`, error);
  };
  const check = (): void => {
    const [name] = Object.entries(instance.public).find(([, f]) => typeof f !== "function") ?? [];
    if (name) throw new Error(`public.${name} is not a function; data belongs in public_data`);
  };
  let prepared: unknown;
  try {
    prepared = instance.prepare();
  } catch (error) {
    fail(error);
  }
  return prepared instanceof Promise ? prepared.then(check, fail) : check();
}
