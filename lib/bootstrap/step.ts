// What the planners are given, and what they give.
import type { Manager } from "../baz/manager.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Dotfiles } from "./dotfiles.ts";
import type { Change, Journal } from "./journal.ts";
import type { TomlFile } from "./manifest/toml.ts";

/** One line of a plan, and what carries it out. Planning itself changes nothing. */
export interface Step {
  readonly verb: string;
  readonly object: Bytes;
  /** Further lines for the plan. */
  details?(): Promise<Bytes[]>;
  /** Gives what the user should still be told, if anything. */
  apply(): Bytes | void | Promise<Bytes | void>;
}

/** What one `gsh bootstrap` works with. */
export interface Tools {
  readonly journal: Journal;
  /** It never asks, because the plan has been agreed to as a whole. */
  readonly manager: Manager;
  /** A folder for what planning fetches. It is removed afterwards. */
  readonly scratch: Bytes;
}

/** What every planner works from. */
export interface Planning extends Tools {
  readonly dotfiles: Dotfiles;
  /** The manifest's file, which takes complaints. */
  readonly file: TomlFile;
}

/** The step, with its change written into the journal first. */
export function recorded(change: Change, step: Step, { journal }: Tools): Step {
  return {
    ...step,
    apply() {
      journal.record(change);
      return step.apply();
    },
  };
}
