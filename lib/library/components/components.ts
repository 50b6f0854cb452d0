// The classes Component and Components.
import type { Bytes } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { GbError } from "../../runtime/errors.ts";

/** Their classes are part of gsh, so loading one only records its name. */
const BUILT_IN = ["gb.pcre", "gb.util.web"];

class Component extends GbObject {
  readonly Library = false;
  readonly Version = "3.18.0";

  constructor(readonly Name: Bytes) {
    super();
  }

  override get gbClass(): GbClass {
    return COMPONENT;
  }
}

const loaded = new Map<Bytes, Component>();

/** `Component.Load` and `Use`. */
export function loadComponent(name: Bytes): GbObject {
  if (!BUILT_IN.includes(name)) {
    const hint = `gsh has only ${BUILT_IN.join(" and ")}`;
    throw new GbError(`Cannot load component '${name}': cannot find component`, 27, hint);
  }
  if (!loaded.has(name)) loaded.set(name, new Component(name));
  return loaded.get(name)!;
}

export const COMPONENT: NativeClass = new NativeClass({
  name: "Component",
  help: "One of the Gambas components that gsh has built in.",
  members: [
    "Static IsLoaded(Name As String) As Boolean",
    "Static Load(Name As String) As Component",
    "Read Library As Boolean",
    "Read Name As String",
    "Read Version As String",
  ],
  omitted: ["FindFromPath", "Path"],
  statics: { IsLoaded: (name: Bytes) => loaded.has(name), Load: loadComponent },
});

export const COMPONENTS: NativeClass = new NativeClass({
  name: "Components",
  help: "The components that have been loaded.",
  members: [
    "Static _get(Name As String) As Component",
    "Static _next() As Component",
    "Static Read Count As Integer",
  ],
  statics: {
    _get: (name: Bytes) => loaded.get(name) ?? null,
    [Symbol.iterator]: () => loaded.values(),
    get Count() {
      return loaded.size;
    },
  },
});
