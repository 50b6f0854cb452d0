// Finds the links and copies that cannot be made, or must not be.
import { dirname } from "node:path";
import type { Bytes } from "../../os/bytes.ts";
import { homeFolder } from "../../os/environment.ts";
import { Access, canAccess } from "../../os/files.ts";
import { isFolder, isWithin } from "../../sources/paths.ts";
import type { Owned } from "../journal.ts";
import { lineage, nearestParent, physical, shown, stateFolder } from "../paths.ts";
import { isInPlace, type Placement } from "./placement.ts";
import { lockOut } from "./ssh.ts";

export interface Checked<T> {
  /** Those that are sound. */
  readonly all: T[];
  /** Those of them that are not in place. */
  readonly pending: T[];
  readonly faults: [T, Bytes][];
}

export function checkPlacements<T extends Placement>(
  placements: T[],
  dotfilesFolder: Bytes,
  owned: Owned,
): Checked<T> {
  const checked: Checked<T> = { all: [], pending: [], faults: [] };
  const claims = new Claims();
  const folders = new Map<Bytes, Bytes>();
  for (const placement of placements) {
    const { target, source } = placement;
    const at = target.lastIndexOf("/");
    const folder = folders.getOrInsertComputed(
      target.slice(0, at),
      () => physical(dirname(target)),
    );
    const place = folder === "/" ? target.slice(at) : folder + target.slice(at);
    const isDone = target !== source && isInPlace(placement);
    let fault = claims.clash(placement, place);
    if (!isDone) {
      fault ??= obstacle(placement, place, dotfilesFolder) ?? lockOut(placement, place, owned);
    }
    if (fault) checked.faults.push([placement, fault]);
    else {
      claims.add(placement, place);
      checked.all.push(placement);
      if (!isDone) checked.pending.push(placement);
    }
  }
  return checked;
}

/** The paths that earlier placements use, each with that one's target. */
class Claims {
  readonly #targets = new Map<Bytes, Bytes>();
  readonly #holdingTargets = new Map<Bytes, Bytes>();
  readonly #holdingSources = new Map<Bytes, Bytes>();

  /** `place` is the target with the links above it resolved. */
  add({ target, source }: Placement, place: Bytes): void {
    const mark = (map: Map<Bytes, Bytes>, path: Bytes) => {
      for (const one of lineage(path)) {
        if (map.has(one)) break;
        map.set(one, target);
      }
    };
    this.#targets.set(target, target).set(place, target);
    mark(this.#holdingTargets, target);
    mark(this.#holdingTargets, place);
    mark(this.#holdingSources, source);
  }

  clash({ target, source }: Placement, place: Bytes): Bytes | undefined {
    const around = (path: Bytes) =>
      this.#targets.get(lineage(path).find((one) => this.#targets.has(one)) ?? "");
    const same = this.#targets.get(place);
    if (same) return `${shown(same)} is linked twice`;
    const nested = around(target) ?? this.#holdingTargets.get(target) ??
      (place === target ? undefined : around(place) ?? this.#holdingTargets.get(place));
    if (nested) return `${shown(nested)} is linked too, and one link cannot lie inside another`;
    const chained = around(source) ?? this.#holdingSources.get(target);
    if (chained) return `one link's source lies in another's target; see ${shown(chained)}`;
  }
}

function obstacle(
  { target, source }: Placement,
  place: Bytes,
  dotfilesFolder: Bytes,
): Bytes | undefined {
  const precious: [Bytes, string][] = [
    [homeFolder(), "your home folder"],
    [dotfilesFolder, "the dotfile folder"],
    [source, "its own source"],
    [stateFolder(), "bootstrap's backups"],
  ];
  const lost = precious.find(([path]) =>
    place === "/" || isWithin(path, target) || isWithin(physical(path), place)
  );
  if (lost) return `a link there would replace ${lost[1]}`;
  if (isWithin(place, dotfilesFolder)) return `${shown(place)} is inside the dotfile folder`;

  const parent = nearestParent(target);
  if (!isFolder(parent)) return `${shown(parent)} is not a folder`;
  if (!canAccess(parent, Access.write)) return `you may not write to ${shown(parent)}`;
}
