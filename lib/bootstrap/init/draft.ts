// A manifest in the making.
import type { Bytes } from "../../os/bytes.ts";
import { assignments } from "../manifest/writing.ts";

export type When = Record<string, Bytes>;

export interface TreeDraft {
  readonly from: Bytes;
  readonly to?: Bytes;
  readonly dot?: true | "dot-";
  readonly when?: When;
  except?: Bytes[];
}

export interface LinkDraft {
  readonly to: Bytes;
  readonly from: Bytes;
  readonly when?: When;
}

export class Draft {
  trees: TreeDraft[] = [];
  links: LinkDraft[] = [];
  /** What is not carried over, and why. */
  readonly omissions: Bytes[] = [];

  /** `layout` names what the repository was taken for. */
  constructor(public layout = "") {}

  omit(what: Bytes, why: Bytes): undefined {
    this.omissions.push(`${what}: ${why}`);
  }

  /** By target, the choices in the order in which they are tried. */
  choices(): Map<Bytes, LinkDraft[]> {
    const links = Map.groupBy(this.links, ({ to }) => to);
    for (const choices of links.values()) choices.sort((a, b) => Number(!a.when) - Number(!b.when));
    return links;
  }

  render(): Bytes {
    const links = [...this.choices()].flatMap(([to, choices]) => {
      const values = choices.map(({ from, when }) => when ? { from, when } : from);
      return assignments({ [to]: values.length > 1 ? values : values[0] });
    });
    const tables = [
      ...this.trees.map((
        tree,
      ) => [
        "[[tree]]",
        ...assignments({ ...tree, except: tree.except?.length ? tree.except : undefined }),
      ]),
      ...links.length > 0 ? [["[links]", ...links]] : [],
    ];
    return tables.map((lines) => `${lines.join("\n")}\n`).join("\n");
  }
}
