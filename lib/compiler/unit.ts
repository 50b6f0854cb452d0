import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { Callable } from "../runtime/callable.ts";
import { callableOf } from "../runtime/calls.ts";
import type { GbClass, Implementation } from "../runtime/classes.ts";
import { GbError } from "../runtime/errors.ts";
import { loadComponent } from "../library/components/components.ts";
import { lastingVariables } from "../runtime/lifetime.ts";
import { nativeClass, nativeClasses } from "../library/registry.ts";
import { primitiveNamed, type Type, TYPE_CODES, type Variant } from "../runtime/types.ts";
import type { ClassCode, UserClass } from "../runtime/user_class.ts";
import { arrayClass } from "../library/arrays/array.ts";
import type { DefinitionText } from "../syntax/outline.ts";
import { placeOf } from "../syntax/parse.ts";
import { type Place, SourceError, type Span } from "../syntax/source.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import type { Declaration, Name, Program, Statement, TypeName } from "../syntax/tree.ts";
import { addressedNames } from "./addresses.ts";
import { identifier } from "./code.ts";
import { type Compiled, generate } from "./generate.ts";
import type { Host } from "./host.ts";
import { isKind, Owner, type Symbol } from "./symbols.ts";
import { componentClass, missingUse } from "../library/components/loading.ts";

export interface UnitOptions {
  /** Loops and subs look out for Ctrl-C. */
  readonly interruptible?: boolean;
  /** Each statement tells the host that it is about to run. */
  readonly trace?: boolean;
  /** A call of a sub that does not exist yet is an error. */
  readonly checkCalls?: boolean;
  /** Is told of code that compiles, but can only fail when it is reached. */
  readonly onCertainError?: (error: GbError, place: Place) => void;
  /** The program is one expression, with these variables. */
  readonly formula?: readonly Bytes[];
  /** In a child process: the stage that it is to run. */
  readonly fragment?: number;
}

/** Components that a script may name, although what they add is always there. */
const PART_OF_LANGUAGE = ["gb", "gb.eval", "gb.jit"];

export class UnknownClassError extends SourceError {}

/** The `Public` variables of the top level, as members of its module. */
function publicVariables(body: readonly Statement[]): Declaration[] {
  return body.flatMap((statement) => {
    if (statement.kind === "include") return publicVariables(statement.body);
    if (statement.kind !== "dim" || !statement.isPublic) return [];
    return statement.variables.map((variable): Declaration => {
      const { name, start, end } = variable;
      return { kind: "variable", variable, name, start, end, isPublic: true, isStatic: true };
    });
  });
}

/**
 * One source, compiled. Making a unit only declares its names. Types are resolved and code is
 * generated at first need, so units may refer to each other.
 */
export class Unit {
  readonly module: Owner;
  /** Its classes, structs and modules, by name in lower case. */
  readonly classes = new Map<Bytes, Owner>();
  /** The variables and constants that its top level declares, once it is compiled. */
  localNames: Bytes[] = [];
  /** It makes objects that have a `_free`, so its code must notice when they are dropped. */
  tracksObjects = false;
  /** The variables that need an address, in lower case. */
  readonly addressed: ReadonlySet<Bytes>;
  #names = 0;
  #compiled: Compiled | undefined;
  readonly #callables = new Map<Symbol, Callable>();
  /** Which of a redefined sub's definitions the top level has last passed. */
  readonly #current = new Map<Bytes, Symbol>();

  constructor(readonly program: Program, readonly host: Host, readonly options: UnitOptions = {}) {
    this.addressed = addressedNames(program);
    const variables = program.isGambas ? publicVariables(program.body) : [];
    this.module = new Owner(this, [...program.declarations, ...variables]);
    for (const declaration of program.declarations) {
      if (declaration.kind !== "class") continue;
      const key = lowerCase(declaration.name);
      if (this.classes.has(key)) {
        this.fail(`'${declaration.name}' is already declared`, declaration);
      }
      this.classes.set(key, new Owner(this, declaration.members, declaration));
    }
  }

  get owners(): Owner[] {
    return [this.module, ...this.classes.values()];
  }

  /** Throws a `SourceError` if the unit does not compile. */
  compile(): Compiled {
    if (this.#compiled) return this.#compiled;
    for (const component of this.program.components) this.#use(component);
    const compiled = generate(this);
    // Only compiling shows whether it makes such objects.
    this.#compiled = this.tracksObjects ? generate(this) : compiled;
    if (this.classes.size > 0 || this.tracksObjects) lastingVariables.add(this.#compiled.save);
    return this.#compiled;
  }

  #use(component: Name): void {
    try {
      if (!PART_OF_LANGUAGE.includes(component.name)) loadComponent(component.name);
    } catch (error) {
      if (!(error instanceof GbError)) throw error;
      this.fail(`The component '${component.name}' is not supported by gsh`, component);
    }
  }

  codeOf(owner: Owner): ClassCode {
    return this.compile().classes[this.owners.indexOf(owner)];
  }

  /** Runs the top level and gives its status, or for a formula its value. */
  run(...variables: Variant[]): Variant {
    return this.compile().main(...variables);
  }

  /** A sub of the top level. */
  sub(name: Bytes): Callable | undefined {
    const key = lowerCase(name);
    const symbol = this.#current.get(key) ?? this.module.symbols.get(key);
    if (!isKind(symbol, "sub")) return undefined;
    let callable = this.#callables.get(symbol);
    if (!callable) {
      const run = this.compile().subs[symbol.js] as Implementation;
      callable = callableOf(symbol.declaration.name, this.module.signature(symbol), run);
      this.#callables.set(symbol, callable);
    }
    return callable;
  }

  subNames(): Bytes[] {
    return this.module.all.filter((symbol) => isKind(symbol, "sub"))
      .map(({ declaration }) => declaration.name);
  }

  ownClass(name: Bytes): UserClass | undefined {
    return this.classes.get(lowerCase(name))?.gbClass;
  }

  /** The top level has reached a definition. */
  pass(index: number): void {
    const declaration = this.program.declarations[index] as Declaration & {
      definition: DefinitionText;
    };
    const key = lowerCase(declaration.name);
    if (this.module.symbols.get(key)?.redefined && declaration.kind === "sub") {
      this.#current.set(key, this.module.all.find((symbol) => symbol.declaration === declaration)!);
    }
    this.host.defined(this, declaration.definition);
  }

  findClass(name: Bytes): GbClass | undefined {
    if (lowerCase(name) === "mmain" && !this.options.formula) return this.module.gbClass;
    const used = this.program.components.map((component) => component.name);
    return this.ownClass(name) ?? componentClass(name, used) ?? nativeClass(name) ??
      this.host.findClass(name);
  }

  /** Whether `Class Name` has promised a class that is not there yet. */
  isLaterClass(name: Bytes): boolean {
    return this.program.laterClasses.includes(lowerCase(name)) && !this.findClass(name);
  }

  classNames(): Bytes[] {
    const own = [...this.classes.values()].map(({ gbClass }) => gbClass.name);
    return [...own, ...Object.keys(TYPE_CODES), ...nativeClasses().map(({ name }) => name)];
  }

  resolveType(node: TypeName): Type {
    let type: Type | undefined = primitiveNamed(node.name) ?? this.findClass(node.name);
    if (!type && this.isLaterClass(node.name)) type = "Object";
    if (!type) {
      const hint = missingUse(node.name) ??
        didYouMean(node.name, [...this.classNames(), ...this.host.knownNames()]);
      throw new UnknownClassError(
        withHint(`Unknown class '${node.name}'`, hint),
        this.placeOf(node),
      );
    }
    for (let i = 0; i < node.depth; i++) type = arrayClass(type);
    return type;
  }

  /** A JavaScript name that nothing else in the unit has. */
  newName(name: Bytes): string {
    return `${identifier(name)}_${this.#names++}`;
  }

  placeOf(span: Span): Place {
    return placeOf(this.program, span);
  }

  fail(message: Bytes, span: Span): never {
    throw new SourceError(message, this.placeOf(span));
  }
}
