// What the declarations of a class, or of the top level, give names to.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { type Field, type GbClass, type Member, NativeClass } from "../runtime/classes.ts";
import type { Signature } from "../runtime/signature.ts";
import { primitiveNamed, type Type } from "../runtime/types.ts";
import { type ClassShape, UserClass } from "../runtime/user_class.ts";
import { arrayClass } from "../library/arrays/array.ts";
import type { Declaration, DeclarationOf, Header, Variable } from "../syntax/tree.ts";
import { identifier } from "./code.ts";
import type { Unit } from "./unit.ts";
import { scalarOf } from "../library/memory/scalars.ts";

export interface Symbol<D extends Declaration = Declaration> {
  readonly declaration: D;
  readonly owner: Owner;
  /** Its JavaScript name, or for a variable of an object its key. */
  readonly js: string;
  /** The `Cell` of a static variable that `VarPtr` is given. */
  readonly cell?: string;
  /** In a module everything is static. */
  readonly isStatic: boolean;
  /** The top level defines this sub more than once, so calls must find it at run time. */
  redefined?: boolean;
}

export type SymbolOf<K extends Declaration["kind"]> = Symbol<DeclarationOf<K>>;

export function isKind<K extends Declaration["kind"]>(
  symbol: Symbol | undefined,
  kind: K,
): symbol is SymbolOf<K> {
  return symbol?.declaration.kind === kind;
}

export function variableType(unit: Unit, variable: Variable): Type {
  const type = unit.resolveType(variable.type);
  return variable.bounds ? arrayClass(type) : type;
}

function signatureOf(unit: Unit, header: Header): Signature {
  return {
    parameters: header.parameters.map(({ name, type, optional, byRef }) => (
      { name, type: unit.resolveType(type), optional, byRef }
    )),
    variadic: header.variadic,
    type: header.returns ? unit.resolveType(header.returns) : "Void",
  };
}

function narrows(type: Type, inherited: Type): boolean {
  if (type === inherited) return true;
  return typeof type !== "string" &&
    (inherited === "Object" || (typeof inherited !== "string" && type.inherits(inherited)));
}

function mayOverride(own: Signature, inherited: Signature): boolean {
  return narrows(own.type, inherited.type) && own.variadic === inherited.variadic &&
    own.parameters.length === inherited.parameters.length &&
    own.parameters.every(({ type }, i) => narrows(type, inherited.parameters[i].type));
}

/** Their effects are the class's own business, even when they are declared `Private`. */
const SPECIAL = new Set([
  "_get",
  "_put",
  "_next",
  "_call",
  "_compare",
  "_unknown",
  "_property",
  "_ready",
  "_free",
]);

/** A class, or the top level of a unit, with the names that its code can use. */
export class Owner {
  /** By name in lower case. Events start with ":". */
  readonly symbols = new Map<Bytes, Symbol>();
  /** In order, with any sub that a later one redefines. */
  readonly all: Symbol[] = [];
  readonly gbClass: UserClass;
  readonly isModule: boolean;
  #resolving = false;

  /** Without a declaration it is the top level. */
  constructor(
    readonly unit: Unit,
    members: readonly Declaration[],
    readonly declaration?: DeclarationOf<"class">,
  ) {
    this.isModule = (declaration?.flavour ?? "module") === "module";
    this.gbClass = new UserClass({
      name: declaration?.name ?? "MMain",
      kind: declaration?.flavour ?? "module",
      autoCreate: declaration?.autoCreate ?? false,
      definition: declaration?.definition.text ?? "",
      parent: () => this.#parent(),
      shape: () => this.#shape(),
      code: () => unit.codeOf(this),
    });
    for (const member of members) if (member.kind !== "class") this.#declare(member);
  }

  #declare(declaration: Declaration): void {
    const { unit } = this;
    const name = lowerCase(declaration.name);
    const key = declaration.kind === "event" ? `:${name}` : name;
    const isStatic = declaration.isStatic || this.isModule || declaration.kind === "const" ||
      declaration.kind === "extern";
    const isField = declaration.kind === "variable" && !isStatic;
    const js = isField
      ? identifier(`${lowerCase(this.gbClass.name)}_`) + `$${name}`
      : unit.newName(name);
    const symbol: Symbol = this.#needsCell(declaration, isStatic)
      ? { declaration, owner: this, js: `${js}.value`, cell: js, isStatic }
      : { declaration, owner: this, js, isStatic };
    const earlier = this.symbols.get(key);
    this.all.push(symbol);
    if (!earlier) this.symbols.set(key, symbol);
    else if (this.declaration || unit.program.isGambas || !this.#mayRepeat(earlier, declaration)) {
      unit.fail(`'${declaration.name}' is already declared`, declaration);
    } else earlier.redefined = true;
  }

  #needsCell(declaration: Declaration, isStatic: boolean): boolean {
    if (declaration.kind !== "variable" || !isStatic || !this.declaration) return false;
    const { name, type, bounds } = declaration.variable;
    return this.unit.addressed.has(lowerCase(name)) && !bounds && type.depth === 0 &&
      scalarOf(primitiveNamed(type.name) ?? "Object") !== undefined;
  }

  /** A shell may redefine a sub, and two subs may each declare the same `Extern`. */
  #mayRepeat({ declaration: earlier }: Symbol, later: Declaration): boolean {
    return earlier.kind === later.kind && (later.kind === "sub" || later.kind === "extern");
  }

  /** A sub's signature, or the type of anything else as a signature without parameters. */
  signature({ declaration }: Symbol): Signature {
    if ("header" in declaration) return signatureOf(this.unit, declaration.header);
    return { parameters: [], variadic: false, type: this.#typeOf(declaration) };
  }

  #typeOf(declaration: Declaration): Type {
    if (declaration.kind === "variable") return variableType(this.unit, declaration.variable);
    if ("type" in declaration && declaration.type) return this.unit.resolveType(declaration.type);
    const isLiteral = declaration.kind === "const" && declaration.value.kind === "literal";
    return isLiteral ? (declaration.value as { type: Type }).type : "Variant";
  }

  /** Whether code outside can reach it. A shell script's subs need not say `Public`. */
  isMember({ declaration: { kind, name, isPublic } }: Symbol): boolean {
    if (kind === "event" || SPECIAL.has(lowerCase(name))) return true;
    return isPublic || (kind === "sub" && !this.declaration && !this.unit.program.isGambas);
  }

  #parent(): GbClass | undefined {
    const name = this.declaration?.parent;
    if (!name) return undefined;
    if (this.#resolving) this.unit.fail(`'${this.gbClass.name}' inherits itself`, name);
    const parent = this.unit.resolveType(name);
    if (
      typeof parent === "string" || (parent instanceof NativeClass && !parent.options.instances)
    ) {
      this.unit.fail(`gsh cannot inherit from '${name.name}'`, name);
    }
    this.#resolving = true;
    try {
      // Asking for the parent's parent finds any cycle.
      void parent.parent;
      return parent;
    } finally {
      this.#resolving = false;
    }
  }

  #member(symbol: Symbol, inherited: Member | undefined): Member {
    const { declaration, isStatic, js } = symbol;
    const signature = this.signature(symbol);
    const kind = ({ sub: "method", extern: "method", const: "constant" } as const)[
      declaration.kind as "sub"
    ] ?? declaration.kind;
    const overrides = inherited !== undefined && inherited.kind === kind &&
      inherited.isStatic === isStatic && mayOverride(signature, inherited);
    if (inherited && !overrides && !declaration.name.startsWith("_")) {
      const names = `'${inherited.owner.name}.${inherited.name}'`;
      this.unit.fail(
        `${names} is incorrectly overridden in class '${this.gbClass.name}'`,
        declaration,
      );
    }
    const isVariable = declaration.kind === "variable";
    return {
      ...signature,
      name: declaration.name,
      key: overrides && !isVariable ? inherited.key : js,
      kind,
      isStatic,
      readOnly: !isVariable && !(declaration.kind === "property" && declaration.access !== "read"),
      owner: this.gbClass,
    };
  }

  #shape(): ClassShape {
    const { parent } = this.gbClass;
    const members = new Map<Bytes, Member>();
    const fields: Field[] = [];
    for (const [key, symbol] of this.symbols) {
      if (isKind(symbol, "variable") && !symbol.isStatic) {
        const { name, variable } = symbol.declaration;
        fields.push({
          name,
          key: symbol.js,
          type: this.signature(symbol).type,
          isEmbedded: variable.bounds !== undefined || variable.isEmbeddedStruct,
        });
      }
      if (key !== "_new" && this.isMember(symbol)) {
        members.set(key, this.#member(symbol, parent?.members.get(key)));
      }
    }
    const creator = this.symbols.get("_new");
    return { members, fields, creation: creator && this.signature(creator) };
  }
}
