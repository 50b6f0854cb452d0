import { libc } from "./libc.ts";

const sizing = libc({ ioctl: { parameters: ["i32", "u32", "buffer"], result: "i32" } });
const modes = libc({
  tcgetattr: { parameters: ["i32", "buffer"], result: "i32" },
  tcsetattr: { parameters: ["i32", "i32", "buffer"], result: "i32" },
});
const groups = libc({
  tcgetpgrp: { parameters: ["i32"], result: "i32" },
  tcsetpgrp: { parameters: ["i32", "i32"], result: "i32" },
  getpgrp: { parameters: [], result: "i32" },
  setpgid: { parameters: ["i32", "i32"], result: "i32" },
});

const TIOCGWINSZ = 0x5413;
const TCSADRAIN = 1;
const TERMIOS_SIZE = 60;
const LOCAL_FLAGS = 12;
const ECHO = 8;

export interface TerminalSize {
  readonly rows: number;
  readonly columns: number;
}

/** Undefined if the descriptor is no terminal, or one that does not know its size. */
export function terminalSize(fd: number): TerminalSize | undefined {
  const size = new Uint16Array(4);
  if (sizing().ioctl(fd, TIOCGWINSZ, size) !== 0 || size[1] === 0) return undefined;
  return { rows: size[0], columns: size[1] };
}

/** A `struct termios`. */
export type TerminalModes = Uint8Array<ArrayBuffer>;

/** Undefined if the descriptor is no terminal. */
export function terminalModes(fd: number): TerminalModes | undefined {
  const termios = new Uint8Array(TERMIOS_SIZE);
  return modes().tcgetattr(fd, termios) === 0 ? termios : undefined;
}

/** False after `stty -echo`. */
export function isEchoing(fd: number): boolean {
  return ((terminalModes(fd)?.[LOCAL_FLAGS] ?? 0) & ECHO) !== 0;
}

/** Takes effect once pending output is written. Gives false if the terminal has gone. */
export function setTerminalModes(fd: number, termios: TerminalModes): boolean {
  return modes().tcsetattr(fd, TCSADRAIN, termios) === 0;
}

/** The group that gets the keyboard, or undefined if this is not the process's own terminal. */
export function foregroundGroup(fd: number): number | undefined {
  const group = groups().tcgetpgrp(fd);
  return group < 0 ? undefined : group;
}

/** Gives false if the group or the terminal has gone. */
export function setForegroundGroup(fd: number, group: number): boolean {
  return groups().tcsetpgrp(fd, group) === 0;
}

export function processGroup(): number {
  return groups().getpgrp();
}

/** Moves this process into a group; its own process id makes a new one. */
export function joinProcessGroup(group: number): boolean {
  return groups().setpgid(0, group) === 0;
}
