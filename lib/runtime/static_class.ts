import { NativeClass } from "./classes.ts";

type StaticMember = readonly [name: string, declaration: string, value: unknown];

/** A class whose `statics` are filled in when its members are first looked up, not at start-up. */
export function staticClass(name: string, help: string, list: () => StaticMember[]): NativeClass {
  const statics: Record<string, unknown> = {};
  return new NativeClass({
    name,
    help,
    statics,
    get members(): string[] {
      return list().map(([key, declaration, value]) => {
        statics[key] = value;
        return declaration;
      });
    },
  });
}
