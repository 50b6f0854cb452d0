// The classes with which a program looks at classes.
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { GbClass, GbObject, type Member, NativeClass } from "../../runtime/classes.ts";
import { construct, getMember, unknownSymbol } from "../../runtime/dynamic.ts";
import { GbError } from "../../runtime/errors.ts";
import { primitiveNamed, type Type, type Variant } from "../../runtime/types.ts";
import { enumeration, UserClass } from "../../runtime/user_class.ts";
import { arrayClass, type GbArray, stringArray, variants } from "../arrays/array.ts";

/** How classes are found by name at run time. The shell widens it to those written in gsh. */
export const classLookup = {
  find: (_name: Bytes): GbClass | undefined => undefined,
  all: (): GbClass[] => [],
};

/** The name may be that of an array: `String[]`. */
export function findClass(name: Bytes): GbClass | undefined {
  if (!name.endsWith("[]")) return classLookup.find(name);
  const element = primitiveNamed(name.slice(0, -2)) ?? findClass(name.slice(0, -2));
  return element && arrayClass(element);
}

export function classNamed(name: Bytes): GbClass {
  const found = findClass(name);
  if (!found) throw new GbError(`Cannot load class '${name}': `, 2, "there is no such class");
  return found;
}

export function argumentsIn(array: GbArray | null | undefined): Variant[] {
  return array ? variants(array) : [];
}

const LETTERS: Record<string, string> = {
  Boolean: "b",
  Byte: "c",
  Short: "h",
  Integer: "i",
  Long: "l",
  Single: "g",
  Float: "f",
  Date: "d",
  String: "s",
  Pointer: "p",
  Variant: "v",
  Object: "o",
  Void: "",
};

/** A type as Gambas's own signatures spell it. */
function spelling(type: Type, ending = ""): Bytes {
  return typeof type === "string" ? LETTERS[type] : type.name + ending;
}

const KINDS = { variable: 1, property: 2, method: 3, event: 4, constant: 5 } as const;

class SymbolInfo extends GbObject {
  constructor(private readonly member: Member) {
    super();
  }

  override get gbClass(): GbClass {
    return SYMBOL;
  }

  get Name(): Bytes {
    return (this.member.kind === "event" ? ":" : "") + this.member.name;
  }

  get Kind(): number {
    return KINDS[this.member.kind];
  }

  get Hidden(): boolean {
    return this.member.name.startsWith("_");
  }

  get ReadOnly(): boolean {
    return this.member.kind !== "property" || this.member.readOnly;
  }

  get Static(): boolean {
    return this.member.isStatic && this.member.kind !== "constant";
  }

  get Type(): Bytes {
    return spelling(this.member.type);
  }

  get Signature(): Bytes {
    const { parameters, variadic } = this.member;
    return parameters.map(({ type }) => spelling(type, ";")).join("") + (variadic ? "." : "");
  }

  get Value(): Variant {
    return this.member.kind === "constant" ? getMember(this.member.owner, this.member.name) : null;
  }
}

const SYMBOL = new NativeClass({
  name: ".Symbol",
  members: [
    ...["Hidden", "ReadOnly", "Static"].map((name) => `Read ${name} As Boolean`),
    ...["Name", "Signature", "Type"].map((name) => `Read ${name} As String`),
    "Read Kind As Integer",
    "Read Value As Variant",
  ],
});

/** The members that every class has as a value. They go on `GbClass`, under their Gambas names. */
const CLASS_MEMBERS: ThisType<GbClass> & object = {
  get Name(): Bytes {
    return (this as GbClass).name;
  },
  get Native(): boolean {
    return !(this instanceof UserClass);
  },
  get Hidden(): boolean {
    return /^[._]/.test((this as GbClass).name);
  },
  get Parent(): GbClass | null {
    return (this as GbClass).parent ?? null;
  },
  get Instance(): GbObject | null {
    return (this as GbClass).autoInstance() ?? null;
  },
  get Symbols(): GbArray {
    const members = [...(this as GbClass).members.values()];
    const names = members.map((member) => new SymbolInfo(member).Name);
    return stringArray(
      names.sort((a, b) => a.length - b.length || (lowerCase(a) < lowerCase(b) ? -1 : 1)),
    );
  },
  AutoCreate(): GbObject | null {
    return this.autoInstance() ?? null;
  },
  Exist(name: Bytes): boolean {
    return this.member(name) !== undefined;
  },
  New(args?: GbArray | null): GbObject {
    return construct(this, argumentsIn(args));
  },
  _get(name: Bytes): GbObject {
    return new SymbolInfo(this.member(name) ?? unknownSymbol(this, name));
  },
};

Object.defineProperties(GbClass.prototype, Object.getOwnPropertyDescriptors(CLASS_MEMBERS));

const CLASS = GbClass.ofClasses = new NativeClass({
  name: "Class",
  help: "A class as a value: its name, parent and members.",
  members: [
    ...["Variable", "Property", "Method", "Event", "Constant"].map((name) =>
      `Const ${name} As Integer`
    ),
    "Static IsLoaded(Name As String) As Boolean",
    "Static Load(Name As String) As Class",
    "AutoCreate() As Object",
    "Exist(Symbol As String) As Boolean",
    "New(Optional Arguments As Array) As Object",
    "_get(Symbol As String) As Symbol",
    "Read Hidden As Boolean",
    "Read Instance As Object",
    "Read Name As String",
    "Read Native As Boolean",
    "Read Parent As Class",
    "Read Symbols As String[]",
  ],
  omitted: ["Component", "Count"],
  types: { Symbol: SYMBOL },
  statics: {
    Variable: KINDS.variable,
    Property: KINDS.property,
    Method: KINDS.method,
    Event: KINDS.event,
    Constant: KINDS.constant,
    IsLoaded: (name: Bytes) => findClass(name) !== undefined,
    Load: classNamed,
  },
});

const CLASSES = new NativeClass({
  name: "Classes",
  help: "Every class, by name.",
  members: [
    "Static _get(Name As String) As Class",
    "Static _next() As Class",
    "Static Read Count As Integer",
  ],
  statics: {
    _get: (name: Bytes) => findClass(name) ?? null,
    [Symbol.iterator]: () => classLookup.all()[Symbol.iterator](),
    get Count(): number {
      return classLookup.all().length;
    },
  },
});

const ENUM = new NativeClass({
  name: "Enum",
  help: "The state of the For Each loop that is calling a class's _next.",
  members: ["Static Stop()", "Static Index As Variant", "Static Read Stopped As Boolean"],
  statics: {
    Stop(): void {
      enumeration.current.stopped = true;
    },
    get Index(): Variant {
      return enumeration.current.index;
    },
    set Index(index: Variant) {
      enumeration.current.index = index;
    },
    get Stopped(): boolean {
      return enumeration.current.stopped;
    },
  },
});

export const REFLECTION_CLASSES: NativeClass[] = [CLASS, CLASSES, ENUM];
