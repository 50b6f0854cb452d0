import { type Bytes, toCString } from "./bytes.ts";
import { retry, toCPath } from "./descriptors.ts";
import { fromCString, libc } from "./libc.ts";
import { findSymbol } from "./libraries.ts";
import { currentUser } from "./users.ts";

const reading = libc({ getenv: { parameters: ["buffer"], result: "pointer" } });
const writing = libc({
  setenv: { parameters: ["buffer", "buffer", "i32"], result: "i32" },
  unsetenv: { parameters: ["buffer"], result: "i32" },
});

/** Counts changes, so that what was read from the environment can be kept until the next one. */
export const environmentChanges = { count: 0 };

export function getEnv(name: Bytes): Bytes | undefined {
  const value = name.includes("\0") ? null : reading().getenv(toCString(name));
  return value ? fromCString(value) : undefined;
}

/** Throws if the name is empty or holds `=`. A value ends at its first zero byte. */
export function setEnv(name: Bytes, value: Bytes): void {
  environmentChanges.count++;
  retry(`set the variable ${name}`, () => writing().setenv(toCPath(name), toCString(value), 1));
}

export function unsetEnv(name: Bytes): void {
  environmentChanges.count++;
  retry(`unset the variable ${name}`, () => writing().unsetenv(toCPath(name)));
}

let environ: Deno.UnsafePointerView | undefined;

/** libc's `environ` as it is now, for `posix_spawn`. */
export function environmentPointer(): Deno.PointerValue {
  // The executable may hold its own copy of the variable, which a search of libc alone would miss.
  environ ??= new Deno.UnsafePointerView(findSymbol(null, "environ")!);
  return environ.getPointer();
}

/** Every variable, in the environment's own order. */
export function allEnv(): Map<Bytes, Bytes> {
  const all = new Map<Bytes, Bytes>();
  const table = environmentPointer();
  if (!table) return all;
  const view = new Deno.UnsafePointerView(table);
  for (let at = 0, entry; (entry = view.getPointer(at)); at += 8) {
    const text = fromCString(entry);
    const equals = text.indexOf("=");
    const name = text.slice(0, equals);
    if (equals > 0 && !all.has(name)) all.set(name, text.slice(equals + 1));
  }
  return all;
}

/** `$HOME`, or the home folder of the user's account if that is unset or empty. */
export function homeFolder(): Bytes {
  return getEnv("HOME") || currentUser()?.home || "/";
}
