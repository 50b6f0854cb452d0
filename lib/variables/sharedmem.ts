import { type Bytes, lowerCase } from "../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../runtime/classes.ts";
import { fromVariant } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import {
  box,
  type Long,
  type Primitive,
  typeName,
  typeOf,
  type Variant,
} from "../runtime/types.ts";
import { type GbArray, stringArray } from "../library/arrays/array.ts";
import type { SharedVariable } from "./shared_variable.ts";
import type { Context } from "../context/context.ts";
import { bareName } from "./names.ts";
import type { Notifications } from "./notifications.ts";
import { remove } from "../os/files.ts";
import { savedPath } from "../context/user_files.ts";

/** The variables whose addresses this shell has given out. */
class Addresses {
  readonly #targets = new Map<Long, { variable: SharedVariable; type: Primitive }>();

  of(variable: SharedVariable): Long {
    const { stored } = variable;
    // A default or a saved value gets into the context, where it can have an address.
    const value = variable.peek();
    if (value !== null) stored.setIfUnset(value);
    const place = value === null ? undefined : stored.locate();
    if (!place) {
      const state = value === null ? "is not set" : `is of type ${typeName(typeOf(value))}`;
      throw new GbError(`$${stored.name} ${state}; only a number or a Boolean has an address`);
    }
    this.#targets.set(place.address, { variable, type: place.type });
    return place.address;
  }

  read(address: Long): Variant {
    return this.#target(address).variable.get();
  }

  write(address: Long, value: Variant): void {
    const { variable, type } = this.#target(address);
    variable.set(box(fromVariant(value, type), type));
  }

  #target(address: Long): { variable: SharedVariable; type: Primitive } {
    const target = this.#targets.get(address);
    if (target) return target;
    if (address === 0) throw new GbError("Null pointer", 13);
    throw new GbError("Bad argument", 20, "UserMem takes a pointer from _varptr or DataPtr");
  }
}

class SharedMemSymbol extends GbObject {
  constructor(
    override readonly gbClass: GbClass,
    readonly variable: SharedVariable,
    private readonly addresses: Addresses,
  ) {
    super();
  }

  get Name(): Bytes {
    return this.variable.stored.name;
  }

  get SymName(): Bytes {
    return this.Name;
  }

  variableAt(): SharedVariable {
    return this.variable;
  }

  get Value(): Variant {
    return this.variable.get();
  }

  set Value(value: Variant) {
    this.variable.set(value);
  }

  DataPtr(): Long {
    return this.addresses.of(this.variable);
  }
}

/** An object that is nothing but its `[…]`. */
class Indexer<Key, Item> extends GbObject {
  constructor(
    override readonly gbClass: GbClass,
    readonly _get: (key: Key) => Item,
    readonly _put?: (item: Item, key: Key) => void,
  ) {
    super();
  }
}

/** Deletes a variable from the context, its backups and its saved file. */
function forget({ backups, variables, folder }: Context, variable: SharedVariable): void {
  const { stored } = variable;
  variable.set(null);
  backups.forget(lowerCase(stored.name));
  variables.compact();
  // A private context only borrows the user's files.
  if (!folder.isPrivate) remove(savedPath(stored.name));
}

/** `sharedmem`, which is the context as an object, and the classes that it gives out. */
export function sharedMemoryClasses(
  context: Context,
  shared: (name: Bytes) => SharedVariable,
  notifications: Notifications,
): NativeClass[] {
  const addresses = new Addresses();
  const variable = (name: Bytes) => shared(bareName(name));
  const names = () => context.variables.list().map(({ name }) => name);

  const symbol = new NativeClass({
    name: "SharedMemSymbol",
    help: "One shell variable, as sharedmem.SymbolTable gives it.",
    members: [
      "Read Name As String",
      "Read SymName As String",
      "Value As Variant",
      "DataPtr() As Pointer",
    ],
    shellVariables: { Value: "variableAt" },
  });
  const symbolOf = (name: Bytes) => new SharedMemSymbol(symbol, variable(name), addresses);
  const table = new NativeClass({
    name: "SharedMemTable",
    help: "The SharedMemSymbol of each shell variable by name, or Null if it is unset.",
    members: ["_get(Name As String) As SharedMemSymbol", "_next() As SharedMemSymbol"],
    types: { SharedMemSymbol: symbol },
  });
  const memory = new NativeClass({
    name: "SharedMemAccess",
    help: "The shell variable that a pointer from sharedmem leads to, in its own type.",
    members: ["_get(Address As Pointer) As Variant", "_put(Value As Variant, Address As Pointer)"],
  });
  const sharedmem = new NativeClass({
    name: "sharedmem",
    help: "The shell variables by name, notice of their changes, and pointers to their numbers.",
    members: [
      "Static _get(Name As String) As Variant",
      "Static _put(Value As Variant, Name As String)",
      "Static Exist(Name As String) As Boolean",
      "Static Remove(Name As String)",
      "Static Free(Name As String)",
      "Static Forget(Name As String)",
      "Static Backups(Name As String) As String[]",
      "Static NotifyChange(Name As String, Object As Object, Optional Timeout As Float, Optional Method As String)",
      "Static NotifyCancel(Name As String, Optional Object As Object) As Boolean",
      "Static NotifyList() As String[]",
      "Static Read Keys As String[]",
      "Static Read Count As Integer",
      "Static Read SymbolTable As SharedMemTable",
      "Static Read UserMem As SharedMemAccess",
      "Static _varptr(Name As String) As Pointer",
    ],
    types: { SharedMemTable: table, SharedMemAccess: memory },
    shellVariables: { _get: "variableAt" },
    statics: {
      variableAt: variable,
      _get: (name: Bytes): Variant => variable(name).get(),
      _put: (value: Variant, name: Bytes): void => variable(name).set(value),
      Exist: (name: Bytes): boolean => name !== "" && variable(name).exists(),
      Remove: (name: Bytes): void => variable(name).set(null),
      Free: (name: Bytes): void => variable(name).set(null),
      Forget: (name: Bytes): void => forget(context, variable(name)),
      Backups: (name: Bytes): GbArray =>
        stringArray(context.backups.holding(lowerCase(bareName(name))).map(({ path }) => path)),
      NotifyChange(name: Bytes, object: GbObject | null, timeout = 0, method?: Bytes): void {
        notifications.add(
          variable(name),
          { object, method: method || `${bareName(name)}_changed` },
          timeout,
        );
      },
      NotifyCancel: (name: Bytes, object?: GbObject | null): boolean =>
        notifications.cancel(variable(name), { object }),
      NotifyList: (): GbArray => stringArray(notifications.list().map((row) => row.join(" "))),
      get Keys(): GbArray {
        return stringArray(names());
      },
      get Count(): number {
        return names().length;
      },
      SymbolTable: Object.assign(
        new Indexer(table, (name: Bytes) => variable(name).exists() ? symbolOf(name) : null),
        { [Symbol.iterator]: () => names().map(symbolOf).values() },
      ),
      UserMem: new Indexer(
        memory,
        (address: Long) => addresses.read(address),
        (value, address) => addresses.write(address, value),
      ),
      _varptr: (name: Bytes): Long => addresses.of(variable(name)),
    },
  });
  return [sharedmem, symbol, table, memory];
}
