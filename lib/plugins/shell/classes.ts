import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import type { Variant } from "../../runtime/types.ts";
import { type GbArray, stringArray } from "../../library/arrays/array.ts";
import { callMethod, describePlugin, perform, readData } from "./tasks.ts";
import type { PluginCaller } from "./host.ts";

/**
 * `pm` and the classes of what it gives. These objects hold names only, their `recipe`, so they
 * outlive a reload and can be stored or handed to a child shell.
 */
export function pluginClasses(shell: PluginCaller): NativeClass[] {
  class PluginMethod extends GbObject {
    constructor(private readonly path: Bytes, private readonly name: Bytes) {
      super();
    }

    get recipe(): Bytes[] {
      return [this.path, this.name];
    }

    override get gbClass(): GbClass {
      return METHOD;
    }

    _call(...args: Variant[]): Variant {
      return callMethod(shell, this.path, this.name, args);
    }
  }

  class PluginDictionary extends GbObject {
    constructor(private readonly path: Bytes, private readonly kind: "methods" | "data") {
      super();
    }

    get recipe(): Bytes[] {
      return [this.path, this.kind];
    }

    override get gbClass(): GbClass {
      return DICTIONARY;
    }

    get Keys(): GbArray {
      return stringArray([...this.#names()]);
    }

    get Count(): number {
      return this.#names().length;
    }

    Exist(name: Bytes): boolean {
      return this.#names().some((other) => lowerCase(other) === lowerCase(name));
    }

    _get(name: Bytes): Variant {
      const { path, kind } = this;
      return kind === "data" ? readData(shell, path, name) : loadMethod(path, name);
    }

    #names(): readonly Bytes[] {
      return describePlugin(shell, this.path)[this.kind];
    }
  }

  class LoadedPlugin extends GbObject {
    constructor(private readonly path: Bytes) {
      super();
    }

    get recipe(): Bytes[] {
      return [this.path];
    }

    override get gbClass(): GbClass {
      return PLUGIN;
    }

    get public(): PluginDictionary {
      return new PluginDictionary(this.path, "methods");
    }

    get public_data(): PluginDictionary {
      return new PluginDictionary(this.path, "data");
    }

    _get(name: Bytes): Variant {
      return readData(shell, this.path, name);
    }

    _property(name: Bytes): Variant {
      const { attributes } = describePlugin(shell, this.path);
      return Object.hasOwn(attributes, name) ? attributes[name] : this._get(name);
    }

    _unknown(name: Bytes, ...args: Variant[]): Variant {
      return callMethod(shell, this.path, name, args);
    }
  }

  function loadPlugin(path: Bytes, kind: "describe" | "reload"): LoadedPlugin {
    perform(shell, path, { kind });
    return new LoadedPlugin(path);
  }

  function loadMethod(path: Bytes, name: Bytes): PluginMethod {
    perform(shell, path, { kind: "method", name });
    return new PluginMethod(path, name);
  }

  const METHOD: NativeClass = new NativeClass({
    name: "PluginMethod",
    help: "A plugin's public method. Call it with (…).",
    members: ["_new(Path As String, Name As String)", "_call(...) As Variant"],
    create: (path: Bytes, name: Bytes) => new PluginMethod(path, name),
  });

  const DICTIONARY: NativeClass = new NativeClass({
    name: "PluginDictionary",
    help: "A plugin's public methods, or its public data, by name.",
    members: [
      "_new(Path As String, Kind As String)",
      "_get(Name As String) As Variant",
      "Exist(Name As String) As Boolean",
      "Read Count As Integer",
      "Read Keys As String[]",
    ],
    create: (path: Bytes, kind: Bytes) =>
      new PluginDictionary(path, kind === "data" ? kind : "methods"),
  });

  const PLUGIN: NativeClass = new NativeClass({
    name: "LoadedPlugin",
    help: 'A namespaced plugin. Its methods are plugin.name(…) and its data plugin["name"].',
    members: [
      "_new(Path As String)",
      "_get(Name As String) As Variant",
      "_property(Name As String) As Variant",
      "_unknown(Name As String, ...) As Variant",
      "Read public As PluginDictionary",
      "Read public_data As PluginDictionary",
    ],
    create: (path: Bytes) => new LoadedPlugin(path),
    types: { PluginDictionary: DICTIONARY },
  });

  const manager = new NativeClass({
    name: "pm",
    help: "The plugin manager, which loads enabled plugins by paths such as :misc:greet.",
    members: [
      "Static load(Path As String) As LoadedPlugin",
      "Static reload(Path As String) As LoadedPlugin",
      "Static from_load(Path As String, Method As String) As PluginMethod",
      "Static from_load_data(Path As String, Name As String) As Variant",
    ],
    types: { LoadedPlugin: PLUGIN, PluginMethod: METHOD },
    statics: {
      load: (path: Bytes) => loadPlugin(path, "describe"),
      reload: (path: Bytes) => loadPlugin(path, "reload"),
      from_load: loadMethod,
      from_load_data: (path: Bytes, name: Bytes) => readData(shell, path, name),
    },
  });

  return [manager, PLUGIN, DICTIONARY, METHOD];
}
