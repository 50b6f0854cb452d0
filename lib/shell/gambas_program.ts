import type { Unit } from "../compiler/unit.ts";
import { runningProgram } from "../runtime/io/application.ts";
import { runEventLoop } from "../runtime/io/loop.ts";
import { watchStandardInput } from "../runtime/io/standard.ts";
import type { Shell } from "./shell.ts";

/** Runs a `Sub Main` file as `gbs3` does, and gives its status. */
export function runMain(shell: Shell, unit: Unit): number {
  const module = unit.module.gbClass;
  runningProgram.startup = module;
  unit.run();
  shell.atExit(() => {
    for (const { gbClass } of unit.owners.toReversed()) gbClass.unload();
  });
  module.load();
  unit.sub("_init")?.call([]);
  const result = unit.sub("main")!.call([]);
  watchStandardInput(module);
  runEventLoop();
  return typeof result === "number" ? result & 255 : 0;
}
