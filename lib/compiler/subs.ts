import { lowerCase } from "../os/bytes.ts";
import { byRefResults } from "../runtime/calls.ts";
import { bindExtern } from "../library/extern/extern.ts";
import type { Signature } from "../runtime/signature.ts";
import { defaultValue, isObjectType, type Type } from "../runtime/types.ts";
import { arrayClass, arrayOf } from "../library/arrays/array.ts";
import type { Span } from "../syntax/source.ts";
import type { Parameter } from "../syntax/tree.ts";
import { literalJs } from "./code.ts";
import { compileAs } from "./expressions.ts";
import { defaultResult } from "./jumps.ts";
import { pollJs } from "./loops.ts";
import type { Output } from "./output.ts";
import { type Local, Scope } from "./scope.ts";
import { compileBody } from "./statements.ts";
import type { Owner, SymbolOf } from "./symbols.ts";
import { cast } from "../runtime/convert.ts";

/** The scope of a sub, or of generated code that acts as one. */
export function subScope(
  output: Output,
  owner: Owner,
  name: string,
  returns: Type,
  isStatic: boolean,
): Scope {
  const c = new Scope(output, { name, owner, returns });
  if (!isStatic) c.frame.parameters.push(c.self = c.hidden("me", owner.gbClass));
  return c;
}

export function functionBody(c: Scope, span: Span, body: string, finallyJs = ""): string {
  const self = c.self ? `const ${c.self.js}=this;` : "";
  return `{${self}${c.enclose(span, body, finallyJs)}return ${defaultResult(c)};}`;
}

function defaultJs(c: Scope, parameter: Parameter, local: Local): string {
  const missing = local.missing = c.hidden("missing", "Boolean");
  c.frame.hoisted.push(missing);
  const { initial } = parameter;
  const value = initial ? compileAs(c, initial, local.type) : literalJs(defaultValue(local.type));
  return `if(${local.js}===undefined){${missing.js}=true;${local.js}=${value};}`;
}

export function compileSub(output: Output, symbol: SymbolOf<"sub">): string {
  const { declaration, owner, isStatic } = symbol;
  const { name, header, body } = declaration;
  const signature = owner.signature(symbol);
  const c = subScope(output, owner, name, signature.type, isStatic);
  const inherited = owner.gbClass.parent?.member(name);
  let prologue = pollJs(c);
  let results = "";
  const parameters = header.parameters.map((parameter, i) => {
    if (c.blocks[0].has(lowerCase(parameter.name))) {
      c.fail(`'${parameter.name}' is already declared`, parameter);
    }
    const local = c.hidden(parameter.name, signature.parameters[i].type);
    // A call through the parent class has checked only the parent's type.
    const wider = inherited?.parameters[i]?.type;
    if (wider && isObjectType(wider) && typeof local.type !== "string" && wider !== local.type) {
      prologue += `if(${local.js})${local.js}=${c.call(cast, local.js, c.use(local.type))};`;
    }
    if (parameter.optional) prologue += defaultJs(c, parameter, local);

    c.frame.parameters.push(c.introduce(local));
    if (c.unit.addressed.has(lowerCase(parameter.name))) {
      prologue += `${c.declare(parameter.name, local.type).js}=${local.js};`;
    }
    if (parameter.byRef) results += `${c.use(byRefResults)}[${i}]=${c.find(parameter.name)!.js};`;
    return local.js;
  });
  if (header.variadic) {
    c.frame.parameters.push(c.rest = c.hidden("rest", arrayClass("Variant")));
    parameters.push(`...${c.rest.js}`);
    prologue += `${c.rest.js}=${c.call(arrayOf, '"Variant"', c.rest.js)};`;
  }
  const js = functionBody(c, declaration, prologue + compileBody(c, body, true), results);
  return `function ${symbol.js}(${parameters})${js}`;
}

export function compileExtern(output: Output, symbol: SymbolOf<"extern">): string {
  const { declaration, owner, js } = symbol;
  const signature: Signature = owner.signature(symbol);
  const c = subScope(output, owner, declaration.name, "Void", true);
  const library = compileAs(c, declaration.library, "String");
  const binding = c.call(bindExtern, library, JSON.stringify(declaration.symbol), c.use(signature));
  return `const ${js}=(()=>${functionBody(c, declaration, `return ${binding};`)})();`;
}
