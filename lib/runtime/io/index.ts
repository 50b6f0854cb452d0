// The part of Gambas's library that deals with the system.
import type { Builtin, Operations } from "../builtin.ts";
import type { NativeClass } from "../classes.ts";
import { APPLICATION, ARGS, ENV } from "./application.ts";
import { COMPONENT, COMPONENTS } from "./components.ts";
import { PROCESS_OPERATIONS } from "./exec.ts";
import { FILE } from "./file.ts";
import { FILE_FUNCTIONS } from "./file_functions.ts";
import { FILE_OPERATIONS } from "./file_statements.ts";
import { sleep, wait, waitNext } from "./loop.ts";
import { POINTER_FUNCTIONS } from "./pointers.ts";
import { PROCESS } from "./process.ts";
import { STAT } from "./stat.ts";
import { STREAM } from "./stream.ts";
import { STREAM_FUNCTIONS, STREAM_OPERATIONS } from "./stream_statements.ts";
import { JIT, SYSTEM, USER } from "./system.ts";
import { TASK } from "./task.ts";
import { TIMER } from "./timer.ts";

export const IO_FUNCTIONS: readonly Builtin[] = [
  ...STREAM_FUNCTIONS,
  ...FILE_FUNCTIONS,
  ...POINTER_FUNCTIONS,
];

export const IO_CLASSES: readonly NativeClass[] = [
  APPLICATION,
  ARGS,
  COMPONENT,
  COMPONENTS,
  ENV,
  FILE,
  JIT,
  PROCESS,
  STAT,
  STREAM,
  SYSTEM,
  TASK,
  TIMER,
  USER,
];

export const IO_OPERATIONS: Operations = {
  ...STREAM_OPERATIONS,
  ...FILE_OPERATIONS,
  ...PROCESS_OPERATIONS,
  Sleep: { "(Seconds As Float)": sleep },
  Wait: { "(Optional Seconds As Float)": wait },
  WaitNext: { "()": waitNext },
};
