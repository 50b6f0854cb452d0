// The classes Component and Components.
import type { Bytes } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { loadedComponents, markLoaded } from "./loading.ts";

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

const objects = new Map<Bytes, Component>();

function componentNamed(name: Bytes): Component {
  if (!objects.has(name)) objects.set(name, new Component(name));
  return objects.get(name)!;
}

/** `Component.Load` and `Use`. */
export function loadComponent(name: Bytes): GbObject {
  markLoaded(name);
  return componentNamed(name);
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
  statics: { IsLoaded: (name: Bytes) => loadedComponents.has(name), Load: loadComponent },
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
    _get: (name: Bytes) => loadedComponents.has(name) ? componentNamed(name) : null,
    [Symbol.iterator]: () => loadedComponents.values().map(componentNamed),
    get Count() {
      return loadedComponents.size;
    },
  },
});
