// Short ways to declare the members of a component's classes.
import { type GbClass, GbObject } from "../../runtime/classes.ts";

/** An object whose members are all given at once, under their Gambas names. */
export function objectOf<T extends object>(type: GbClass, members: T): GbObject & T {
  return Object.assign(Object.create(GbObject.prototype, { gbClass: { value: type } }), members);
}

/** `each("Read * As String", "Host Path")` declares two members. */
export function each(declaration: string, names: string): string[] {
  return names.split(" ").map((name) => declaration.replace("*", name));
}

export function constantsOf(values: Record<string, unknown>): string[] {
  return Object.keys(values).map((name) => `Const ${name} As Integer`);
}
