// `gsh plugin new` copies this file for editors to read, so it must import nothing.

/**
 * What can cross between gsh and TypeScript. Arrays are Gambas arrays, plain objects and maps are
 * collections, a `bigint` is a Long and a `Uint8Array` is a `Byte[]`.
 */
export type PluginValue =
  | null
  | undefined
  | boolean
  | number
  | bigint
  | string
  | Date
  | Uint8Array
  | readonly PluginValue[]
  | ReadonlyMap<string, PluginValue>
  | { readonly [key: string]: PluginValue };

/** A result, or a promise of it. `await` takes both. */
export type Awaitable<T> = T | Promise<T>;

/** A function in a plugin's `public`. It may be async. */
export type PublicMethod = (...args: never[]) => unknown;

/** Another plugin's public method, whose types the caller does not know. */
export type LoadedMethod = (...args: unknown[]) => unknown;

/**
 * Offers completions for a method's arguments. It gets the word at the cursor and the arguments
 * before it. gsh drops the candidates that do not start with the word.
 */
export type Completer = (word: string, before: string[]) => Awaitable<Iterable<string>>;

/**
 * What a method that is bound to a key may return. It is called with the line and the cursor's
 * index in it. A string replaces the line and leaves the cursor at its end.
 */
export type LineEdit = string | { line?: string; point?: number } | undefined;

/** The dictionaries that every loaded plugin has. */
export interface PluginExports {
  /** Its methods, by name. */
  readonly public: Readonly<Record<string, LoadedMethod>>;
  /** Its data, by name. */
  readonly public_data: Readonly<Record<string, unknown>>;
}

/** A loaded plugin. Its methods and data are properties too; `T` gives their types. */
export type Plugin<T = Record<string, LoadedMethod>> = PluginExports & T;

/** The methods of `:sys:vars`: the shell's `$variables`, named without the `$`. */
export interface SysVars {
  /** A copy of the value, or null if it is unset. */
  get(name: string): PluginValue;
  set(name: string, value: PluginValue): void;
  delete(name: string): void;
  exists(name: string): boolean;
  names(): string[];
}

/** The methods of `:sys:run`, which work in the shell that called the plugin. */
export interface SysRun {
  /** Runs gsh code, with `args` as `$1`…, and gives its status. */
  run(code: string, ...args: string[]): Promise<number>;
  /** Runs gsh code and gives its output without the final newlines, as `$(…)` does. */
  capture(code: string, ...args: string[]): Promise<string>;
  /** The value of a Gambas expression. */
  evaluate(expression: string): Promise<PluginValue>;
  /** Calls a sub or a built-in command, and gives its result. */
  call(sub: string, ...args: PluginValue[]): Promise<PluginValue>;
}

/** The methods of `:sys:history`. */
export interface SysHistory {
  /** The last blocks that were typed in any of the user's shells, oldest first. */
  recent(count: number): string[];
}

/** The methods of `:sys:plugins`. */
export interface SysPlugins {
  /** The path of every installed plugin. */
  list(): string[];
  enabled(): string[];
  enable(path: string): void;
  disable(path: string): void;
}

/** The virtual plugins, which the shell makes, by path. */
export interface SysPluginTypes {
  ":sys:vars": SysVars;
  ":sys:run": SysRun;
  ":sys:history": SysHistory;
  ":sys:plugins": SysPlugins;
}

/** Finds, prepares and caches plugins. An error that it throws names the plugin and the cause. */
export interface PluginManager {
  /** One of the virtual plugins. */
  load<P extends keyof SysPluginTypes>(path: P): Plugin<SysPluginTypes[P]>;
  /**
   * The plugin at a path such as `:misc:greet`, prepared at the first call. The result is a promise
   * while the plugin is still being imported or prepared.
   */
  load<T = Record<string, LoadedMethod>>(path: string): Awaitable<Plugin<T>>;
  /** Reads the plugin's files again, and prepares a new instance. */
  reload<T = Record<string, LoadedMethod>>(path: string): Promise<Plugin<T>>;
  /** One of a plugin's public methods. */
  from_load<T = LoadedMethod>(path: string, method: string): Awaitable<T>;
  /** One item of a plugin's public data. */
  from_load_data<T = unknown>(path: string, name: string): Awaitable<T>;
}

/** Options by name. */
export type Options = Readonly<Record<string, PluginValue>>;

/** What `let` and `plugin_conf` have stored, by section. */
export interface Configuration {
  /** Each plugin's options, by its path. */
  readonly plugins: Readonly<Record<string, Options>>;
  readonly [section: string]: Options;
}

/** A plugin's way to the shell. */
export interface Xyz {
  /** The plugin manager. */
  readonly pm: PluginManager;
  /** The configuration as it was when the current call began. */
  readonly conf: Configuration;
}

/**
 * What every plugin extends. `main.ts` exports the subclass as `XYZPlugin`.
 *
 * @example
 * ```ts
 * import { BasePlugin } from "gsh";
 *
 * export class XYZPlugin extends BasePlugin {
 *   NAME = "shout";
 *   NAMESPACE = "misc";
 *   AUTHOR = "Ada <ada@example.org>";
 *   VERSION = "1";
 *   BRIEF_DESCRIPTION = "Shouts";
 *   FULL_DESCRIPTION = "Turns text into capitals.";
 *
 *   override prepare() {
 *     this.public.shout = (text: string) => text.toUpperCase() + (this.conf.end ?? "!");
 *   }
 * }
 * ```
 */
export abstract class BasePlugin {
  /** The name of the plugin's folder. */
  abstract readonly NAME: string;
  /** The name of the folder above it: `core`, `ui`, `vfs`, `fsrules` or `misc`. */
  abstract readonly NAMESPACE: string;
  /** Preferably `Name <address>`. */
  abstract readonly AUTHOR: string;
  abstract readonly VERSION: string;
  /** One line. */
  abstract readonly BRIEF_DESCRIPTION: string;
  abstract readonly FULL_DESCRIPTION: string;

  /** The methods that others may call. */
  public: Record<string, PublicMethod> = {};
  /** The data that others may read. */
  public_data: Record<string, unknown> = {};
  /** Completion for the arguments of the public method of the same name. */
  completers: Record<string, Completer> = {};

  /** The plugin manager and the whole configuration. */
  readonly xyz: Xyz;

  /** Only the plugin manager calls this. A subclass's constructor passes `xyz` on. */
  constructor(xyz: Xyz) {
    this.xyz = xyz;
  }

  /** This plugin's options. */
  get conf(): Options {
    return this.xyz.conf.plugins[`:${this.NAMESPACE}:${this.NAME}`] ?? {};
  }

  /** Runs once, when the plugin is loaded. It fills `public`, and may be async. */
  prepare(): unknown {
    return undefined;
  }
}

/** The attributes that a plugin may leave out. */
export interface OptionalAttributes {
  /** The oldest gsh that can load the plugin, such as `"0.1"`. */
  readonly MIN_XYZ_VERSION?: string | number;
  /** Its manual, which usually lists its options. */
  readonly DOC?: string;
  readonly HOMEPAGE?: string;
}
