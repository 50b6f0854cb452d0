import { type Bytes, toCString } from "./bytes.ts";
import { getEnv } from "./environment.ts";
import { libc } from "./libc.ts";

const locales = libc({
  newlocale: { parameters: ["i32", "buffer", "pointer"], result: "pointer" },
  freelocale: { parameters: ["pointer"], result: "void" },
  strcoll_l: { parameters: ["buffer", "buffer", "pointer"], result: "i32" },
});

const LC_COLLATE_MASK = 1 << 3;

/** Names in the order of the user's locale, as `ls` and bash give them. */
export function collate(names: readonly Bytes[]): Bytes[] {
  const bytewise = names.toSorted();
  const wanted = getEnv("LC_ALL") || getEnv("LC_COLLATE") || getEnv("LANG") || "C";
  if (/^(C|POSIX)(\.|$)/.test(wanted)) return bytewise;
  const { newlocale, freelocale, strcoll_l } = locales();
  const locale = newlocale(LC_COLLATE_MASK, toCString(wanted), null);
  if (!locale) return bytewise;
  const keyed = bytewise.map((name) => ({ name, key: toCString(name) }));
  keyed.sort((a, b) => strcoll_l(a.key, b.key, locale));
  freelocale(locale);
  return keyed.map(({ name }) => name);
}
