// GNU readline's functions and variables, and the C memory that they take and give.
import { type Bytes, toCString } from "./bytes.ts";
import { PollEvents, type PollRequest } from "./descriptors.ts";
import { fromCString, libc } from "./libc.ts";
import type { TerminalSize } from "./terminal.ts";

const call = <const P extends Deno.NativeType[], const R extends Deno.NativeResultType>(
  parameters: P,
  result: R,
) => ({ parameters, result });

/** Binding a variable as a pointer gives its address. */
const variable = { type: "pointer" } as const;

const SYMBOLS = {
  readline: call(["buffer"], "pointer"),
  rl_initialize: call([], "i32"),
  rl_check_signals: { ...call([], "void"), optional: true },
  rl_reset_screen_size: call([], "void"),
  rl_get_screen_size: call(["buffer", "buffer"], "void"),
  rl_mark_active_p: { ...call([], "i32"), optional: true },
  rl_resize_terminal: call([], "void"),
  rl_prep_terminal: call(["i32"], "void"),
  rl_deprep_terminal: call([], "void"),
  rl_redisplay: call([], "void"),
  rl_forced_update_display: call([], "i32"),
  rl_clear_visible_line: call([], "i32"),
  rl_set_prompt: call(["buffer"], "i32"),
  rl_insert_text: call(["buffer"], "i32"),
  rl_delete_text: call(["i32", "i32"], "i32"),
  rl_variable_value: call(["buffer"], "pointer"),
  rl_parse_and_bind: call(["buffer"], "i32"),
  rl_read_init_file: call(["buffer"], "i32"),
  rl_named_function: call(["buffer"], "pointer"),
  rl_function_of_keyseq: call(["buffer", "pointer", "buffer"], "usize"),
  rl_add_defun: call(["pointer", "pointer", "i32"], "i32"),
  rl_bind_keyseq_in_map: call(["buffer", "pointer", "pointer"], "i32"),
  rl_bind_keyseq: call(["buffer", "pointer"], "i32"),
  rl_get_keymap: call([], "pointer"),
  rl_get_keymap_by_name: call(["buffer"], "pointer"),
  rl_set_keymap: call(["pointer"], "void"),
  add_history: call(["usize"], "void"),
  rl_clear_history: call([], "void"),
  stifle_history: call(["i32"], "void"),
  using_history: call([], "void"),
  where_history: call([], "i32"),
  current_history: call([], "pointer"),
  history_length: variable,
  rl_readline_name: variable,
  rl_readline_state: variable,
  rl_outstream: variable,
  rl_catch_signals: variable,
  rl_change_environment: variable,
  rl_line_buffer: variable,
  rl_done: variable,
  rl_point: variable,
  rl_end: variable,
  rl_mark: variable,
  rl_undo_list: variable,
  rl_display_prompt: variable,
  rl_getc_function: variable,
  rl_completion_word_break_hook: variable,
  rl_attempted_completion_function: variable,
  rl_attempted_completion_over: variable,
  rl_completion_suppress_append: variable,
  rl_completion_type: variable,
  rl_sort_completion_matches: variable,
  rl_ignore_completion_duplicates: variable,
} as const;

export type Readline = Deno.DynamicLibrary<typeof SYMBOLS>["symbols"];

const c = libc({
  strdup: call(["buffer"], "pointer"),
  calloc: call(["usize", "usize"], "pointer"),
  free: call(["pointer"], "void"),
  fdopen: call(["i32", "buffer"], "pointer"),
  fflush: call(["pointer"], "i32"),
  setlocale: call(["i32", "buffer"], "pointer"),
  poll: call(["buffer", "usize", "i32"], "i32"),
});

const LC_CTYPE = 0;

/** Bits of `rl_readline_state`. */
export const State = { readingCommand: 0x8, searching: 0x80, inMacro: 0x800 } as const;

/** A keymap's entries are two words each: a type, and the address of a command or a keymap. */
const KEYMAP_WORDS = 257 * 2;
const IS_KEYMAP = 1;

/** The first of these libraries that is installed and is GNU readline 7 or later. */
export function loadReadline(libraries: readonly string[]): Readline | undefined {
  for (const library of libraries) {
    try {
      return Deno.dlopen(library, SYMBOLS).symbols;
    } catch {
      // The next one may be there.
    }
  }
  return undefined;
}

function memoryAt(address: Deno.PointerValue, size: number): ArrayBuffer {
  return Deno.UnsafePointerView.getArrayBuffer(address!, size);
}

/** An `int` variable of the library, as element 0. */
export function intAt(address: Deno.PointerValue): Int32Array {
  return new Int32Array(memoryAt(address, 4));
}

export function pointerAt(address: Deno.PointerValue): Deno.PointerValue {
  return new Deno.UnsafePointerView(address!).getPointer();
}

export function setPointerAt(address: Deno.PointerValue, value: Deno.PointerValue): void {
  new BigUint64Array(memoryAt(address, 8))[0] = Deno.UnsafePointer.value(value);
}

export function isIn(rl: Readline, states: number): boolean {
  return (intAt(rl.rl_readline_state)[0] & states) !== 0;
}

/** A variable of the inputrc. */
export function settingOf(rl: Readline, name: Bytes): Bytes {
  return fromCString(rl.rl_variable_value(toCString(name)));
}

export function isOn(rl: Readline, setting: Bytes): boolean {
  return settingOf(rl, setting) === "on";
}

/** The text being edited, and the cursor's offset in it. */
export function lineOf(rl: Readline): { line: Bytes; point: number } {
  return { line: fromCString(pointerAt(rl.rl_line_buffer)), point: intAt(rl.rl_point)[0] };
}

/** The size for which the line is laid out. */
export function screenSizeOf(rl: Readline): TerminalSize {
  const [rows, columns] = [new Int32Array(1), new Int32Array(1)];
  rl.rl_get_screen_size(rows, columns);
  return { rows: rows[0], columns: columns[0] };
}

/** The address of the command or macro that keys are bound to now, or 0 if they are free. */
export function meaningOf(rl: Readline, keys: Bytes): bigint | "prefix" {
  const type = new Int32Array(1);
  const address = rl.rl_function_of_keyseq(toCString(keys), null, type);
  return type[0] === IS_KEYMAP ? "prefix" : address;
}

export type Replacement = readonly [old: Deno.PointerValue, fresh: Deno.PointerValue];

/** Gives all keys of one command to another, those of longer sequences too. */
export function replaceInKeymap(keymap: Deno.PointerValue, commands: readonly Replacement[]): void {
  const { create, value } = Deno.UnsafePointer;
  const fresh = new Map(commands.map(([old, fresh]) => [value(old), value(fresh)]));
  const keymaps = new Set([value(keymap)]);
  for (const address of keymaps) {
    const words = new BigUint64Array(memoryAt(create(address), KEYMAP_WORDS * 8));
    for (let i = 1; i < KEYMAP_WORDS; i += 2) {
      if (Number(words[i - 1] & 0xffn) === IS_KEYMAP && words[i]) keymaps.add(words[i]);
      else if (fresh.has(words[i])) words[i] = fresh.get(words[i])!;
    }
  }
}

/** A copy that the library may keep or free. */
export function giveString(text: Bytes): Deno.PointerValue {
  return c().strdup(toCString(text));
}

/** A null-terminated array of such copies. */
export function giveStrings(texts: readonly Bytes[]): Deno.PointerValue {
  const array = c().calloc(BigInt(texts.length + 1), 8n);
  texts.forEach((text, i) =>
    setPointerAt(Deno.UnsafePointer.offset(array!, i * 8), giveString(text))
  );
  return array;
}

/** Reads and frees a string that the library has handed over. */
export function takeString(pointer: Deno.PointerValue): Bytes {
  const text = fromCString(pointer);
  c().free(pointer);
  return text;
}

/** All in one buffer, since a buffer for each of 100,000 entries would take half a second. */
export function addHistory({ add_history }: Readline, entries: readonly Bytes[]): void {
  const all = giveBytes(toCString(entries.join("\0")));
  let address = Deno.UnsafePointer.value(all);
  for (const { length } of entries) {
    add_history(address);
    address += BigInt(length + 1);
  }
  c().free(all);
}

function giveBytes(bytes: Uint8Array): Deno.PointerValue {
  const copy = c().calloc(BigInt(bytes.length), 1n);
  new Uint8Array(memoryAt(copy, bytes.length)).set(bytes);
  return copy;
}

/** A C stream that writes to a descriptor. */
export function outputStream(fd: number): Deno.PointerValue {
  return c().fdopen(fd, toCString("w"));
}

export function flushStream(stream: Deno.PointerValue): void {
  c().fflush(stream);
}

/** Sets how libc reads characters, and gives the locale's name, or "" if it is not installed. */
export function setCharacterLocale(name: Bytes): Bytes {
  return fromCString(c().setlocale(LC_CTYPE, toCString(name)));
}

/** Waits for input or its end. It gives false at once after a signal, or if one of `others` is ready. */
export function awaitInput(
  fd: number,
  milliseconds: number,
  others: readonly PollRequest[] = [],
): boolean {
  const table = Int32Array.of(
    fd,
    PollEvents.read,
    ...others.flatMap((one) => [one.fd, one.events]),
  );
  return c().poll(table, BigInt(others.length + 1), milliseconds) > 0 && table[1] >>> 16 !== 0;
}
