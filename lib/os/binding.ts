// `Deno.dlopen` compiles machine code for each function, which takes as long as some hundreds of
// calls without it. So a function is called through its address until it has proved to be busy.

export type Symbols<S extends Deno.ForeignLibraryInterface> = Deno.DynamicLibrary<S>["symbols"];

type Bound = (...args: unknown[]) => unknown;

const CALLS_BEFORE_COMPILING = 200;

/** As `Deno.dlopen(library, symbols).symbols`, but quicker to start. */
export function bind<const S extends Deno.ForeignLibraryInterface>(
  library: string,
  symbols: S,
): Symbols<S> {
  const addresses: Record<string, Deno.ForeignStatic> = {};
  for (const [key, symbol] of Object.entries(symbols)) {
    const { name, optional } = symbol;
    addresses[key] = "type" in symbol ? symbol : { type: "pointer", name, optional };
  }
  const bound: Record<string, unknown> = { ...Deno.dlopen(library, addresses).symbols };
  for (const [key, symbol] of Object.entries(symbols)) {
    if ("type" in symbol || bound[key] === null) continue;
    const pointer = new Deno.UnsafeFnPointer(bound[key] as Deno.PointerObject<never>, symbol);
    let call = pointer.call.bind(pointer) as Bound;
    let calls = 0;
    bound[key] = (...args: unknown[]) => {
      if (++calls === CALLS_BEFORE_COMPILING) {
        bound[key] = call = Deno.dlopen(library, { [key]: symbol }).symbols[key] as Bound;
      }
      return call(...args);
    };
  }
  return bound as Symbols<S>;
}
