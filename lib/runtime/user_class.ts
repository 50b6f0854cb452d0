import type { Bytes } from "../os/bytes.ts";
import { type Field, GbClass, GbObject, type Member, NativeClass, type Slots } from "./classes.ts";
import { watch } from "./lifetime.ts";
import type { Signature } from "./signature.ts";
import type { Value, Variant } from "./types.ts";

export type Constructor = new (...args: (Value | undefined)[]) => GbObject;

type Creator = (...args: (Value | undefined)[]) => GbObject;

/** What the declarations of a class say about it. */
export interface ClassShape {
  /** Its own public members. */
  readonly members: ReadonlyMap<Bytes, Member>;
  readonly fields: readonly Field[];
  /** The parameters of its own `_new`. */
  readonly creation: Signature | undefined;
}

/** The compiled code of a class. */
export interface ClassCode {
  readonly statics: object;
  /** Makes the JavaScript class, whose constructor gives every variable its default. */
  extend(base: Constructor): Constructor;
  /** Makes and initializes objects of a class that has no parent. */
  creator(type: Constructor): Creator;
  /** Gives the static variables their first values, and runs `_init`. */
  initializeStatics(): void;
  /** Gives an object's variables their first values. */
  initialize?(this: GbObject): void;
  _exit?(): void;
  _free?(this: GbObject): void;
  _new?(this: GbObject, ...args: (Value | undefined)[]): void;
}

export interface UserClassOptions {
  readonly name: Bytes;
  readonly kind: "class" | "struct" | "module";
  /** `Create Static` */
  readonly autoCreate: boolean;
  /** The source text. */
  readonly definition: Bytes;
  /** These are asked for late, so that classes may refer to each other. */
  parent(): GbClass | undefined;
  shape(): ClassShape;
  code(): ClassCode;
}

const NO_PARAMETERS: Signature = { parameters: [], variadic: false, type: "Void" };

/** A class, struct or module written in gsh. */
export class UserClass extends GbClass {
  override readonly name: Bytes;
  readonly isStruct: boolean;
  readonly autoCreates: boolean;
  readonly definition: Bytes;
  /** Set once the static variables have values, which a child process may be given instead. */
  loaded = false;
  #parent: GbClass | null | undefined;
  #shape: ClassShape | undefined;
  #code: ClassCode | undefined;
  #members: Map<Bytes, Member> | undefined;
  #instances: Constructor | undefined;
  #instance: GbObject | undefined;

  constructor(private readonly options: UserClassOptions) {
    super();
    this.name = options.name;
    this.isStruct = options.kind === "struct";
    this.autoCreates = options.autoCreate;
    this.definition = options.definition;
  }

  private get shape(): ClassShape {
    return this.#shape ??= this.options.shape();
  }

  private get code(): ClassCode {
    return this.#code ??= this.options.code();
  }

  override get parent(): GbClass | undefined {
    if (this.#parent === undefined) this.#parent = this.options.parent() ?? null;
    return this.#parent ?? undefined;
  }

  override get statics(): object {
    return this.code.statics;
  }

  override get members(): ReadonlyMap<Bytes, Member> {
    return this.#members ??= new Map([...this.parent?.members ?? [], ...this.shape.members]);
  }

  /** Every variable of an object, the inherited ones first. */
  get fields(): readonly Field[] {
    const inherited = this.parent instanceof UserClass ? this.parent.fields : [];
    return [...inherited, ...this.shape.fields];
  }

  /** The mandatory arguments of each `_new` from the eldest down, then their optional ones. */
  override get creation(): Signature | undefined {
    if (this.options.kind === "module") return undefined;
    const all = this.#lineage().map(ownCreation);
    const parameters = all.flatMap((signature) => signature.parameters);
    return {
      parameters: [
        ...parameters.filter(({ optional }) => !optional),
        ...parameters.filter(({ optional }) => optional),
      ],
      variadic: all.at(-1)!.variadic,
      type: "Void",
    };
  }

  get ownCreation(): Signature {
    return this.shape.creation ?? NO_PARAMETERS;
  }

  get instances(): Constructor {
    return this.#instances ??= this.code.extend(instancesOf(this.parent));
  }

  override load(): Slots {
    if (!this.loaded) {
      this.loaded = true;
      this.parent?.load();
      this.code.initializeStatics();
    }
    return this.code.statics as Slots;
  }

  /** Runs `_exit`, if the class was used. */
  unload(): void {
    if (this.loaded) this.code._exit?.();
  }

  override autoInstance(): GbObject | undefined {
    return this.autoCreates ? this.#instance ??= this.create() : undefined;
  }

  override unsupported(name: Bytes): Bytes | undefined {
    return this.parent?.unsupported(name);
  }

  /** An object whose variables have their defaults. None of the class's code runs for it. */
  allocate(): GbObject {
    this.load();
    return new this.instances();
  }

  /** Replaces itself at first use, so that V8 can inline each class's own way. */
  override create(...args: (Value | undefined)[]): GbObject {
    this.create = this.#creator();
    return this.create(...args);
  }

  /** The nearest native ancestor, if any, and then the classes down to this one. */
  #lineage(): GbClass[] {
    const { parent } = this;
    return [...parent instanceof UserClass ? parent.#lineage() : parent ? [parent] : [], this];
  }

  #creator(): Creator {
    this.load();
    const { instances, code } = this;
    const ready = this.members.get("_ready")?.key;
    const lineage = this.#lineage();
    if (lineage.length === 1 && !ready && !code._free) return code.creator(instances);
    const signatures = lineage.map(ownCreation);
    const frees = lineage.flatMap((type) => type instanceof UserClass && type.code._free || []);
    const dealt: number[][][] = [];
    return (...args) => {
      const places = dealt[args.length] ??= shareArguments(signatures, args.length);
      const shares = places.map((share) => share.map((place) => args[place]));
      const object = lineage[0] instanceof UserClass
        ? new instances()
        : new instances(...shares[0]);
      if (frees.length > 0) watch(object, () => frees.forEach((free) => free.call(object)));
      lineage.forEach((type, i) => {
        if (!(type instanceof UserClass)) return;
        type.code.initialize?.call(object);
        type.code._new?.apply(object, shares[i]);
      });
      if (ready) (object as unknown as Record<string, () => void>)[ready]();
      return object;
    };
  }
}

function ownCreation(type: GbClass): Signature {
  return type instanceof UserClass ? type.ownCreation : type.creation ?? NO_PARAMETERS;
}

function instancesOf(type: GbClass | undefined): Constructor {
  if (type instanceof UserClass) return type.instances;
  return (type instanceof NativeClass ? type.options.instances : GbObject) as Constructor;
}

/** The places of the arguments of `New` that each class gets, in the order that `creation` gives. */
function shareArguments(signatures: readonly Signature[], count: number): number[][] {
  const left = Array.from({ length: count }, (_, place) => place);
  const take = (signature: Signature, optional: boolean) =>
    left.splice(0, signature.parameters.filter((other) => other.optional === optional).length);
  const shares = signatures.map((signature) => take(signature, false));
  signatures.forEach((signature, i) => shares[i].push(...take(signature, true)));
  shares.at(-1)!.push(...left);
  return shares;
}

/** Assigning to an embedded struct copies into it. */
export function copyFields(target: GbObject, source: GbObject): void {
  for (const { key } of (target.gbClass as UserClass).fields) {
    (target as unknown as Slots)[key] = (source as unknown as Slots)[key];
  }
}

/** The `For Each` that is calling a `_next`. The class `Enum` shows it. */
export const enumeration = { current: { index: null as Variant, stopped: false } };

/** Drives a `_next` written in gsh. */
export function* enumerateWith(next: () => Value): Generator<Value> {
  const state = { index: null, stopped: false };
  while (true) {
    const outer = enumeration.current;
    enumeration.current = state;
    let item: Value;
    try {
      item = next();
    } finally {
      enumeration.current = outer;
    }
    if (state.stopped) return;
    yield item;
  }
}
