// What a name means at one point of a sub.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { GbClass } from "../runtime/classes.ts";
import { builtinFunction, builtinFunctions } from "../library/registry.ts";
import type { Span } from "../syntax/source.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import type { Expression } from "../syntax/tree.ts";
import { type Code, property } from "./code.ts";
import { coerce } from "./conversions.ts";
import { compileExpression } from "./expressions.ts";
import { type Local, Scope } from "./scope.ts";
import type { Symbol, SymbolOf } from "./symbols.ts";
import { missingUse } from "../library/components/loading.ts";
import { classNamed } from "../library/objects/reflection.ts";

export function findLocal(c: Scope, name: Bytes): Local | undefined {
  const local = c.find(name);
  if (local) return c.reach(local);
  if (c.routine.owner.declaration && c.routine.owner.symbols.has(lowerCase(name))) return undefined;
  const outer = c.output.topLevel.get(lowerCase(name));
  return outer ? c.output.share(outer) : c.output.subVariables.get(lowerCase(name));
}

/** A member of the class being compiled, or else of the top level. */
export function findSymbol(c: Scope, name: Bytes): Symbol | undefined {
  const key = lowerCase(name);
  return c.routine.owner.symbols.get(key) ?? c.unit.module.symbols.get(key);
}

export function classCode(c: Scope, named: GbClass): Code {
  return { js: c.use(named), type: GbClass.ofClasses, named };
}

export function laterClassCode(c: Scope, name: Bytes): Code {
  return { js: c.call(classNamed, JSON.stringify(name)), type: "Object" };
}

/** `Me`: the object, or in a static sub its class. */
export function me(c: Scope): Code {
  return c.self ? c.reach(c.self) : classCode(c, c.routine.owner.gbClass);
}

export function selfJs(c: Scope, { declaration }: Symbol, span: Span): string {
  if (!c.self) c.fail(`'${declaration.name}' is not static, so a static sub cannot use it`, span);
  return c.reach(c.self).js;
}

/** A variable of a class, which can also be assigned to. */
export function variableCode(c: Scope, symbol: Symbol, span: Span): Code {
  const js = symbol.isStatic ? symbol.js : property(selfJs(c, symbol, span), symbol.js);
  return { js, type: symbol.owner.signature(symbol).type, cell: symbol.cell };
}

export function constantCode(c: Scope, symbol: SymbolOf<"const">): Code {
  const { output } = c;
  const { declaration, owner, js } = symbol;
  let code = output.constants.get(symbol);
  if (code === null) c.fail(`'${declaration.name}' is defined by itself`, declaration);
  if (code) return code;
  output.constants.set(symbol, null);
  const { type } = owner.signature(symbol);
  const inner = new Scope(output, { name: declaration.name, owner, returns: type });
  code = coerce(inner, compileExpression(inner, declaration.value), type);
  if (code.constant === undefined) {
    output.definitions.push(
      `const ${js}=(()=>{${inner.enclose(declaration, `return ${code.js}`)}})();`,
    );
    code = { js, type };
  }
  output.constants.set(symbol, code);
  return code;
}

/** The name of the shell variable that an expression is: `$name`, or `.name` outside `With`. */
export function shellVariableName(c: Scope, node: Expression): Bytes | undefined {
  if (node.kind === "member") {
    return node.object.kind === "with" && c.withs.length === 0 ? node.name : undefined;
  }
  if (node.kind !== "name" || !node.name.startsWith("$") || c.known.has(node)) return undefined;
  if (/\w\?/.test(node.name)) return undefined;
  return findLocal(c, node.name) || findSymbol(c, node.name) ? undefined : node.name.slice(1);
}

/** Looked up at first use, since that may open the context. */
export function shellVariableJs(c: Scope, name: Bytes): string {
  const cache = c.unit.newName(name);
  c.output.definitions.push(`let ${cache};`);
  return `(${cache}??=${c.host}.variable(${JSON.stringify(name)}))`;
}

/** The shell variable that an expression is a part of, as `$a` in `$a[1].b`. */
export function shellRoot(c: Scope, node: Expression): Expression | undefined {
  if (c.known.has(node)) return undefined;
  if (shellVariableName(c, node) !== undefined) return node;
  return node.kind === "member" || node.kind === "index" ? shellRoot(c, node.object) : undefined;
}

export function isInherited(c: Scope, name: Bytes): boolean {
  return c.routine.owner.gbClass.parent?.member(name) !== undefined;
}

export function isFunction(name: Bytes): boolean {
  return builtinFunction(name) !== undefined;
}

/** The names that a misspelt one may have been meant for, the likeliest first. */
function* namesInScope(c: Scope): Generator<Bytes> {
  for (const block of [...c.blocks, c.frame.ended, c.output.topLevel]) {
    for (const local of block.values()) yield local.name;
  }
  for (const { declaration } of [...c.routine.owner.all, ...c.unit.module.all]) {
    yield declaration.name;
  }
  for (const { names } of builtinFunctions()) yield names[0];
  yield* c.unit.classNames();
  yield* c.unit.host.knownNames();
}

export function unknownName(c: Scope, name: Bytes, span: Span, advice = ""): never {
  const hint = c.unit.host.explain(name) ?? missingUse(name) ??
    (didYouMean(name, namesInScope(c)) || advice);
  return c.fail(withHint(`Unknown identifier: ${name}`, hint), span);
}
