// Puts a unit's JavaScript together and loads it.
import type { Implementation } from "../runtime/classes.ts";
import { fromVariant } from "../runtime/convert.ts";
import type { Variant } from "../runtime/types.ts";
import type { ClassCode } from "../runtime/user_class.ts";
import { compileClass } from "./classes.ts";
import { coerce, typeJs } from "./conversions.ts";
import { Output } from "./output.ts";
import { Scope } from "./scope.ts";
import { compileBody } from "./statements.ts";
import { isKind } from "./symbols.ts";
import type { Unit } from "./unit.ts";
import { declareSubVariables } from "./variables.ts";

/** A unit's JavaScript, ready to run. */
export interface Compiled {
  main(...variables: Variant[]): Variant;
  /** The top level's subs, by their JavaScript names. */
  readonly subs: Readonly<Record<string, Implementation>>;
  /** In the order of `Unit.owners`. */
  readonly classes: readonly ClassCode[];
  /** The values of the variables that subs share, for a child process to restore. */
  readonly save: () => Variant[];
  restore(values: Variant[]): void;
  /** The stage that `UnitOptions.fragment` names, given the variables that it captures. */
  fragment?(values: Variant[]): number;
}

export function generate(unit: Unit): Compiled {
  const { program, module, options: { formula } } = unit;
  const output = new Output(unit);
  const c = new Scope(output, { name: "", owner: module, returns: formula && "Variant" });
  const parameters = formula?.map((name) => c.introduce(c.hidden(name, "Variant")).js) ?? [];
  const body = declareSubVariables(c) + compileBody(c, program.body, true);
  output.topLevel = c.blocks[0];
  const passing = program.declarations.filter((declaration) => !("definition" in declaration));
  unit.localNames = [...c.blocks[0].values(), ...c.frame.ended.values(), ...passing].map((
    { name },
  ) => name);
  const classes = unit.owners.map((owner) => compileClass(output, owner));
  // Only now is it known which of the top level's variables the subs use.
  const main = c.enclose({ start: 0, end: 0 }, body);
  const { statics } = output;
  const saved = statics.map((code) => coerce(c, code, "Variant").js);
  const restored = statics.map(({ js, type }, i) =>
    `${js}=${c.call(fromVariant, `list[${i}]`, typeJs(c, type))};`
  );
  const subs = module.all.filter((symbol) => isKind(symbol, "sub")).map(({ js }) => js);
  return output.instantiate(
    statics.map((code) => `let ${c.declaration(code)};`).join("") + output.definitions.join("\n") +
      `return{main(${parameters}){${main}},subs:{${subs}},classes:[${classes}],` +
      `save:()=>[${saved}],restore(list){${restored.join("")}},fragment:${output.fragment}};`,
  ) as Compiled;
}
