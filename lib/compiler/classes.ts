// The code of a class: see `ClassCode`.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { writeOnly } from "../runtime/dynamic.ts";
import { defaultValue } from "../runtime/types.ts";
import { enumerateWith } from "../runtime/user_class.ts";
import { literalJs, property } from "./code.ts";
import { constantCode, variableCode } from "./names.ts";
import type { Output } from "./output.ts";
import { compileExtern, compileSub, functionBody, subScope } from "./subs.ts";
import { isKind, type Owner, type Symbol, type SymbolOf } from "./symbols.ts";
import { embeddedJs, initialJs } from "./variables.ts";

/** A call of one of the class's own subs, if it has that one. */
function ownCall(owner: Owner, name: Bytes, ...args: string[]): string | undefined {
  const symbol = owner.symbols.get(lowerCase(name));
  return isKind(symbol, "sub") ? `${symbol.js}.call(${["this", ...args]})` : undefined;
}

function accessors(key: string, read: string, write: string | undefined): string[] {
  const name = JSON.stringify(key);
  return [`get ${name}(){return ${read};}`, ...write ? [`set ${name}(value){${write};}`] : []];
}

function propertyJs(output: Output, symbol: SymbolOf<"property">, key: string): string[] {
  const { owner, declaration } = symbol;
  const { name, stem, access } = declaration;
  const variable = declaration.variable && owner.symbols.get(lowerCase(declaration.variable));
  const stored = variable
    ? variable.isStatic ? variable.js : property("this", variable.js)
    : undefined;
  const required = (js: string | undefined, ending: string) =>
    js ?? owner.unit.fail(`The property '${name}' needs a sub '${stem}${ending}'`, declaration);
  const read = access === "write"
    ? `${output.use(writeOnly)}(${JSON.stringify(`${owner.gbClass.name}.${name}`)})`
    : required(ownCall(owner, `${stem}_Read`) ?? stored, "_Read");
  const write = access === "read"
    ? undefined
    : required(ownCall(owner, `${stem}_Write`, "value") ?? (stored && `${stored}=value`), "_Write");
  return accessors(key, read, write);
}

/** How a member looks on the class's prototype or its `statics`. */
function memberJs(output: Output, symbol: Symbol): string[] {
  const { owner, declaration, isStatic } = symbol;
  const name = lowerCase(declaration.name);
  const member = owner.gbClass.members.get(name);
  if (member?.owner !== owner.gbClass || owner.symbols.get(name) !== symbol) return [];
  if (isKind(symbol, "property")) return propertyJs(output, symbol, member.key);
  if (isKind(symbol, "const")) {
    const c = subScope(output, owner, declaration.name, "Void", true);
    return accessors(member.key, constantCode(c, symbol).js, undefined);
  }
  if (declaration.kind === "variable") {
    if (!isStatic) return [];
    const { js } = owner.declaration ? symbol : output.share(output.topLevel.get(name)!);
    return accessors(member.key, js, `${js}=value`);
  }
  const enumerator = `[Symbol.iterator](){return ${output.use(enumerateWith)}(()=>${
    ownCall(owner, "_next")
  });}`;
  return [`${JSON.stringify(member.key)}:${symbol.js}`, ...name === "_next" ? [enumerator] : []];
}

function variablesOf(owner: Owner, isStatic: boolean): SymbolOf<"variable">[] {
  if (!owner.declaration) return [];
  return owner.all.filter((symbol) => isKind(symbol, "variable")).filter((symbol) =>
    symbol.isStatic === isStatic
  );
}

/** Gives variables their first values. An object's embedded ones are its constructor's business. */
function initializerJs(output: Output, owner: Owner, isStatic: boolean, last = ""): string {
  const c = subScope(output, owner, isStatic ? "_init" : "_new", "Void", isStatic);
  const steps = variablesOf(owner, isStatic).map((symbol) => {
    const { declaration } = symbol;
    if (!isStatic && !declaration.variable.initial) return "";
    const { js, type } = variableCode(c, symbol, declaration);
    const mark = c.at(declaration);
    const initial = initialJs(c, declaration.variable, type);
    return initial === undefined ? "" : `${mark}${js}=${initial};`;
  });
  const body = steps.join("") + last;
  return body === ""
    ? "(){}"
    : `()${functionBody(c, owner.declaration ?? { start: 0, end: 0 }, body)}`;
}

function constructorJs(output: Output, owner: Owner): string {
  const c = subScope(output, owner, "_new", "Void", true);
  const fields = variablesOf(owner, false).map((symbol) => {
    const value = embeddedJs(c, symbol.declaration.variable) ??
      literalJs(defaultValue(owner.signature(symbol).type));
    return `${property("this", symbol.js)}=${value};`;
  });
  return `constructor(...args){super(...args);${
    c.enclose(owner.declaration ?? { start: 0, end: 0 }, fields.join(""))
  }}`;
}

function compileMembers(output: Output, owner: Owner): void {
  // Finding the parent reports a missing or circular one, in a class without members too.
  void owner.gbClass.parent;
  for (const symbol of owner.all) {
    if (isKind(symbol, "sub")) output.definitions.push(compileSub(output, symbol));
    if (isKind(symbol, "extern")) output.definitions.push(compileExtern(output, symbol));
    if (isKind(symbol, "const")) constantCode(subScope(output, owner, "", "Void", true), symbol);
  }
  for (const symbol of variablesOf(owner, true)) {
    output.statics.push({ js: symbol.js, cell: symbol.cell, type: owner.signature(symbol).type });
  }
}

/** Compiles a class's subs, and gives the expression for its `ClassCode`. */
export function compileClass(output: Output, owner: Owner): string {
  compileMembers(output, owner);
  const side = (isStatic: boolean) =>
    owner.all.filter((symbol) => symbol.isStatic === isStatic).flatMap((symbol) =>
      memberJs(output, symbol)
    );
  const special = (name: string) => `${name}:${owner.symbols.get(name)?.js}`;
  const prototype = `{get gbClass(){return ${output.use(owner.gbClass)};},${side(false)}}`;
  const initialize = output.unit.newName("initialize");
  output.definitions.push(`function ${initialize}${initializerJs(output, owner, false)}`);
  const creator = owner.symbols.has("_new")
    ? `${owner.symbols.get("_new")!.js}.apply(object,args);`
    : "";
  const init = owner.declaration && ownCall(owner, "_init");
  return `{statics:{${side(true)}},` +
    `extend(base){const type=class extends base{${constructorJs(output, owner)}};` +
    `Object.defineProperties(type.prototype,Object.getOwnPropertyDescriptors(${prototype}));return type;},` +
    `initializeStatics${initializerJs(output, owner, true, init ? `${init};` : "")},` +
    `creator:(type)=>(...args)=>{const object=new type();${initialize}.call(object);${creator}return object;},` +
    `initialize:${initialize},${["_new", "_free", "_exit"].map(special)}}`;
}
