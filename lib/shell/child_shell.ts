// Stages and jobs that run in a child gsh, which is given the run's definitions and variables.
import type { Unit } from "../compiler/unit.ts";
import { valueToText } from "../context/codec.ts";
import type { Bytes } from "../os/bytes.ts";
import { selfArgv } from "../os/launch.ts";
import { GbError } from "../runtime/errors.ts";
import type { Detached } from "../runtime/plan.ts";
import type { Variant } from "../runtime/types.ts";
import type { Span } from "../syntax/source.ts";
import type { Program } from "../syntax/tree.ts";
import type { Alias } from "../linking/aliases.ts";
import type { Shell } from "./shell.ts";
import {
  type Carried,
  type CarriedComponents,
  carry,
  carryComponents,
} from "../library/components/carrying.ts";
import type { Settings } from "../exec/state.ts";
import { type PlainState, toPlain } from "../bash/state/state.ts";

type Work = { readonly command: Bytes; readonly isAlias: boolean } | { readonly task: true } | {
  readonly unit: number;
  readonly fragment: number;
};

export type Packed = Bytes | Carried;

/** Parent and child are the same binary, so this needs no version. */
export interface Payload {
  /** Outermost first, as the parent has them running. Each program is its tree as JSON. */
  readonly units: readonly { program: string; variables: Packed[]; loaded: boolean[] }[];
  /** The folder of the context, which the environment may no longer lead to. */
  readonly context: Bytes;
  readonly work: Work;
  /** The command's arguments, the task's variables, or the variables that the fragment uses. */
  readonly values: readonly Packed[];
  /** Where the stage stands in the last unit's source. */
  readonly span: Span | undefined;
  readonly args: readonly Bytes[];
  readonly status: number;
  readonly trace: boolean;
  readonly aliases: readonly Alias[];
  readonly components: CarriedComponents;
  readonly settings: Settings;
  readonly own: readonly [name: Bytes, value: Packed][];
  readonly bash: PlainState;
}

/** What cannot be copied, such as an open file, is Null in the child. */
function pack(value: Variant): Packed {
  try {
    return carry(value) ?? valueToText(value);
  } catch (error) {
    if (error instanceof GbError) return valueToText(null);
    throw error;
  }
}

const programTexts = new WeakMap<Program, string>();

function programText(program: Program): string {
  if (!programTexts.has(program)) programTexts.set(program, JSON.stringify(program));
  return programTexts.get(program)!;
}

function detach(shell: Shell, units: Unit[], work: Work, values: Variant[]): Detached {
  const { place } = shell.linker.site ?? {};
  const payload: Payload = {
    units: units.map((unit) => ({
      program: programText(unit.program),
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
    components: carryComponents(),
    settings: shell.executor.settings,
    own: shell.variables.own.map(([name, value]) => [name, pack(value)]),
    bash: toPlain(shell.bash.state),
  };
  return {
    get argv() {
      return [...selfArgv(), "--stage"];
    },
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

/** For bash, which adds a descriptor of the payload, and then a sub's name and arguments. */
export function detachCaller(shell: Shell): Detached {
  return { ...detachCommand(shell, "", []), argv: [...selfArgv(), "--call"] };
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
