import type { Bytes } from "../../os/bytes.ts";
import { releaseCompiledCode } from "../../os/heap.ts";
import { GbError } from "../../runtime/errors.ts";
import type { Source } from "../../syntax/source.ts";
import type { BuiltinHost } from "../host.ts";

/** The latest block of any kind, or the latest one of several statements. */
export type BlockName = "last" | "lambda";

const remembered = new Map<BlockName, Bytes>();

/** The running block has used `edit` or `run`, so it must not take the place of what they act on. */
let actsOnBlocks = false;
let rerunning = false;

/** A block leaves some 10 KB behind. A release costs as much as 200 blocks, which only a pipe feels. */
const BLOCKS_PER_RELEASE = { typed: 500, piped: 2500 };
let blockCount = 0;

/** Whether a text has nothing but blanks and comments. */
export function isRemark(text: Bytes): boolean {
  return !/^[ \t]*[^ \t\r\n'#]/m.test(text);
}

function remember(text: Bytes): void {
  remembered.set("last", text);
  if (/\n.|:;/.test(text)) remembered.set("lambda", text);
}

/** Runs a typed or piped block, and keeps it for `edit` and `run` whether it works or not. */
export function runTyped(shell: BuiltinHost, source: Source): number {
  actsOnBlocks = false;
  const period = BLOCKS_PER_RELEASE[shell.options.interactive ? "typed" : "piped"];
  if (++blockCount % period === 0) releaseCompiledCode();
  try {
    return shell.guard(() => shell.execute(source, "shared"));
  } finally {
    if (!actsOnBlocks && !isRemark(source.text)) remember(source.text);
  }
}

/** Leaves the remembered blocks as they are when the running one ends. */
export function keepRememberedBlocks(): void {
  actsOnBlocks = true;
}

export function rememberedBlock(name: BlockName): Bytes | undefined {
  return remembered.get(name);
}

/** Runs a remembered block, or an edited one in its place. */
export function rerun(shell: BuiltinHost, text: Bytes): number {
  if (rerunning) throw new GbError("a block cannot run itself");
  keepRememberedBlocks();
  remember(text);
  rerunning = true;
  try {
    return shell.guard(() => shell.execute({ name: "block", text }, "shared"));
  } finally {
    rerunning = false;
  }
}
