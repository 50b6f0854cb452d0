// Stages and jobs that run in a child gsh, which is given the run's definitions and variables.
import type { Unit } from "../compiler/unit.ts";
import { valueFromText, valueToText } from "../context/codec.ts";
import type { Bytes } from "../os/bytes.ts";
import { selfArgv } from "../os/launch.ts";
import { GbError } from "../runtime/errors.ts";
import { runTask } from "../library/processes/task.ts";
import type { Detached } from "../runtime/plan.ts";
import type { Variant } from "../runtime/types.ts";
import type { Span } from "../syntax/source.ts";
import type { Program } from "../syntax/tree.ts";
import type { Alias } from "../linking/aliases.ts";
import type { Shell } from "./shell.ts";
import { loadedComponents } from "../library/components/loading.ts";

type Work = { readonly command: Bytes; readonly isAlias: boolean } | { readonly task: true } | {
  readonly unit: number;
  readonly fragment: number;
};

/** Parent and child are the same binary, so this needs no version. */
export interface Payload {
  /** Outermost first, as the parent has them running. */
  readonly units: readonly { program: Program; variables: Bytes[]; loaded: boolean[] }[];
  /** The folder of the context, which the environment may no longer lead to. */
  readonly context: Bytes;
  readonly work: Work;
  /** The command's arguments, the task's variables, or the variables that the fragment uses. */
  readonly values: readonly Bytes[];
  /** Where the stage stands in the last unit's source. */
  readonly span: Span | undefined;
  readonly args: readonly Bytes[];
  readonly status: number;
  readonly trace: boolean;
  readonly aliases: readonly Alias[];
  readonly components: readonly Bytes[];
}

/** What cannot be copied, such as an open file, is Null in the child. */
function pack(value: Variant): Bytes {
  try {
    return valueToText(value);
  } catch (error) {
    if (error instanceof GbError) return valueToText(null);
    throw error;
  }
}

function detach(shell: Shell, units: Unit[], work: Work, values: Variant[]): Detached {
  const { place } = shell.linker.site ?? {};
  const payload: Payload = {
    units: units.map((unit) => ({
      program: unit.program,
      variables: unit.compile().save().map(pack),
      loaded: unit.owners.map(({ gbClass }) => gbClass.loaded),
    })),
    context: shell.context.folder.path,
    work,
    values: values.map(pack),
    span: place && { start: place.start, end: place.end },
    args: shell.args,
    status: shell.status,
    trace: shell.host.tracing ?? false,
    aliases: shell.aliases.all().filter(({ name }) => shell.aliases.active(name)),
    components: [...loadedComponents],
  };
  return {
    argv: [...selfArgv(), "--stage"],
    payload: new TextEncoder().encode(JSON.stringify(payload)),
  };
}

/** A sub, a built-in command or a plugin's method, for a child to run. */
export function detachCommand(
  shell: Shell,
  command: Bytes,
  args: Variant[],
  { isAlias = false } = {},
): Detached {
  return detach(shell, shell.linker.units.reverse(), { command, isAlias }, args);
}

/** A `Task`, for a child to run its `Main`. */
export function detachTask(shell: Shell, values: Variant[]): Detached {
  return detach(shell, shell.linker.units.reverse(), { task: true }, values);
}

export function detachFragment(
  shell: Shell,
  unit: Unit,
  fragment: number,
  values: Variant[],
): Detached {
  const units = [...new Set([unit, ...shell.linker.units])].reverse();
  return detach(shell, units, { unit: units.length - 1, fragment }, values);
}

/** In the child: does the work and gives its status. */
export function runStage(shell: Shell, payload: Payload): number {
  const { work, span } = payload;
  const unpack = (text: Bytes) => valueFromText(text, shell.variables.findClass);
  shell.status = payload.status;
  for (const alias of payload.aliases) {
    shell.aliases.define(alias.name, alias.text, { ...alias, interactiveOnly: false });
  }
  for (const name of payload.components) loadedComponents.add(name);
  const units = payload.units.map(({ program, loaded }, i) => {
    const unit = shell.runner.unitOf(program, {
      fragment: "unit" in work && work.unit === i ? work.fragment : undefined,
    });
    unit.owners.forEach(({ gbClass }, j) => gbClass.loaded = loaded[j]);
    shell.linker.running.push(unit);
    shell.runner.aliasesWhenParsed.set(unit, "command" in work && work.isAlias ? 0 : Infinity);
    return unit;
  });
  units.forEach((unit, i) => unit.compile().restore(payload.units[i].variables.map(unpack)));
  const unit = units.at(-1);
  shell.linker.site = unit && span && { unit, place: unit.placeOf(span) };
  const values = payload.values.map(unpack);
  if ("unit" in work) return unit!.compile().fragment!(values);
  if ("task" in work) return runTask(values);
  const command = shell.findCommand(work.command);
  if (!command || command.kind === "script") {
    throw new GbError(`${work.command}: command not found`);
  }
  return command.run(values);
}
