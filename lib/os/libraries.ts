// Shared libraries, found at run time.
import { bind, type Symbols } from "./binding.ts";
import { type Bytes, toCString } from "./bytes.ts";
import { fromCString } from "./libc.ts";

const SYMBOLS = {
  dlopen: { parameters: ["buffer", "i32"], result: "pointer" },
  dlsym: { parameters: ["pointer", "buffer"], result: "pointer" },
  dlerror: { parameters: [], result: "pointer" },
} as const;

const RTLD_LAZY = 1;

let loader: Symbols<typeof SYMBOLS> | undefined;

/** These have been in libc itself only since glibc 2.34. */
function libdl(): NonNullable<typeof loader> {
  return loader ??= bind("libdl.so.2", SYMBOLS);
}

/** The library, or the loader's reason why not. */
export function openLibrary(file: Bytes): Deno.PointerObject | Bytes {
  return libdl().dlopen(toCString(file), RTLD_LAZY) ?? fromCString(libdl().dlerror());
}

/** A null library stands for the whole process. */
export function findSymbol(library: Deno.PointerValue, name: Bytes): Deno.PointerValue {
  return libdl().dlsym(library, toCString(name));
}
