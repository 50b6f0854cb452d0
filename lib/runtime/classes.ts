import { type Bytes, lowerCase } from "../os/bytes.ts";
import { parseSignature, type Signature, type TypeResolver } from "./signature.ts";
import { primitiveNamed, type Type, type Value } from "./types.ts";

/** Every Gambas object. Its members are the JavaScript properties that its class lists. */
export abstract class GbObject {
  abstract get gbClass(): GbClass;
  /** For an array or a collection: its items, if they can be objects. */
  containedObjects?(): Value[];
}

/** An object, or the static side of a class, seen as its members' keys. */
export type Slots = Record<string, Value>;

/** A function that takes and returns values of the types in its signature. */
export type Implementation = (...args: never[]) => Value | void;

export interface Member extends Signature {
  readonly name: Bytes;
  /** The JavaScript property: on the object, or on the class's `statics`. */
  readonly key: string;
  readonly kind: "variable" | "property" | "constant" | "method" | "event";
  readonly isStatic: boolean;
  readonly readOnly: boolean;
  /** The class that declares it. */
  readonly owner: GbClass;
}

/** Where an object of a class written in gsh keeps one variable, public or private. */
export interface Field {
  readonly name: Bytes;
  readonly key: string;
  readonly type: Type;
  /** An array or struct that is part of the object from the start: `name[3] As T`, `As Struct T`. */
  readonly isEmbedded?: boolean;
}

/** A class, which is also a type and, as an instance of `Class`, a value. */
export abstract class GbClass extends GbObject {
  /** The class `Class`, which its own module fills in. */
  static ofClasses: GbClass;

  abstract readonly name: Bytes;
  abstract readonly parent: GbClass | undefined;
  /** Holds the static members, under their keys. */
  abstract readonly statics: object;
  /** What `New` takes, or undefined if the class cannot be created. */
  abstract readonly creation: Signature | undefined;
  /** The public members, inherited ones too, by name in lower case. Events start with ":". */
  abstract readonly members: ReadonlyMap<Bytes, Member>;

  #comparer: Member | null | undefined;

  /** Makes an object from arguments of the types in `creation`. */
  abstract create(...args: (Value | undefined)[]): GbObject;

  override get gbClass(): GbClass {
    return GbClass.ofClasses;
  }

  member(name: Bytes): Member | undefined {
    return this.members.get(lowerCase(name));
  }

  /** Its `_compare`, which sorting and `=` ask for often. */
  get comparer(): Member | null {
    if (this.#comparer === undefined) this.#comparer = this.members.get("_compare") ?? null;
    return this.#comparer;
  }

  /** Whether this is `ancestor` or descends from it. */
  inherits(ancestor: GbClass): boolean {
    return this === ancestor || (this.parent?.inherits(ancestor) ?? false);
  }

  /** An object of an unrelated class as one of this class, where Gambas converts it. */
  convertFrom(_object: GbObject): GbObject | undefined {
    return undefined;
  }

  /** The static members, once the class's static variables have their first values. */
  load(): Slots {
    return this.statics as Slots;
  }

  /** The object that stands in for the class where a member is not static (`Create Static`). */
  autoInstance(): GbObject | undefined {
    return undefined;
  }

  /** Why a name is not a member, where gsh leaves out something that Gambas has. */
  unsupported(_name: Bytes): Bytes | undefined {
    return undefined;
  }
}

export interface NativeClassOptions {
  readonly name: string;
  readonly parent?: GbClass;
  /** One sentence for `help`. */
  readonly help?: string;
  /**
   * One line for each member, whose key is its name as spelt here:
   * `Add(Value As Variant, Optional Index As Integer)`, `Default As Variant`,
   * `Read Count As Integer`, `Static Load(Path As String) As String`, `Const Ascent As Integer`,
   * `Event Read()`.
   *
   * `_get` and `_put` (value first) implement `[…]`, and `_call` implements `(…)`. `_new` gives
   * the parameters of `create`. `_next() As T` says that the object, or `statics` if the member is
   * static, has a `[Symbol.iterator]` that yields values of type T.
   */
  readonly members: readonly string[];
  /** Members that Gambas has and gsh does not. Using one is an error that says so. */
  readonly omitted?: readonly string[];
  readonly statics?: object;
  /** For a member that stands for a shell variable, the method that gives the `ShellVariable`. */
  readonly shellVariables?: Readonly<Record<string, string>>;
  readonly create?: (...args: never[]) => GbObject;
  /** The JavaScript class of the objects, which lets a class written in gsh inherit. */
  readonly instances?: abstract new (...args: never[]) => GbObject;
  /** Type names that only this class's signatures use, as `T` for an array's element. */
  readonly types?: Readonly<Record<string, Type>>;
}

const MEMBER = /^(Static )?(Read |Const |Event )?([\w$]+)(.*)$/;

/** A class written in TypeScript. Its signatures are read at first use, to keep start-up quick. */
export class NativeClass extends GbClass {
  /** Finds the other classes that signatures name. The registry of classes fills it in. */
  static resolve: TypeResolver;

  override readonly name: Bytes;
  override readonly parent: GbClass | undefined;
  override readonly statics: object;
  #members: Map<Bytes, Member> | undefined;

  constructor(readonly options: NativeClassOptions) {
    super();
    this.name = options.name;
    this.parent = options.parent;
    this.statics = options.statics ?? {};
  }

  override get members(): ReadonlyMap<Bytes, Member> {
    if (this.#members) return this.#members;
    const members = new Map(this.parent?.members);
    for (const line of this.options.members) {
      const member = this.#parseMember(line);
      members.set((member.kind === "event" ? ":" : "") + member.name.toLowerCase(), member);
    }
    return this.#members = members;
  }

  override get creation(): Signature | undefined {
    if (!this.options.create) return undefined;
    return this.member("_new") ?? { parameters: [], variadic: false, type: "Void" };
  }

  override create(...args: (Value | undefined)[]): GbObject {
    return this.options.create!(...args as never[]);
  }

  override unsupported(name: Bytes): Bytes | undefined {
    const found = this.options.omitted?.find((other) => other.toLowerCase() === lowerCase(name));
    return found ? `${this.name}.${found} is not supported by gsh` : this.parent?.unsupported(name);
  }

  #parseMember(line: string): Member {
    const [, isStatic, flavour, name, rest] = MEMBER.exec(line)!;
    const signature = parseSignature(rest, (type) => this.#typeNamed(type));
    const kind = flavour === "Const "
      ? "constant"
      : flavour === "Event "
      ? "event"
      : rest.startsWith("(")
      ? "method"
      : "property";
    return {
      ...signature,
      name,
      key: name,
      kind,
      isStatic: isStatic !== undefined || kind === "constant",
      readOnly: flavour !== undefined || kind === "method",
      owner: this,
    };
  }

  #typeNamed(name: string): Type {
    if (name === this.name && !primitiveNamed(name)) return this;
    return this.options.types?.[name] ?? NativeClass.resolve(name);
  }
}
