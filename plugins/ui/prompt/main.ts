import { BasePlugin } from "gsh";
import { readRepository, type Repository } from "./git.ts";

const COLOURS = { red: 31, green: 32, yellow: 33, blue: 34 } as const;

/** Readline must be told that escape codes take no room: they go between \x01 and \x02. */
function paint(colour: keyof typeof COLOURS, text: string): string {
  // The name of a folder must not be able to send codes of its own.
  const safe = text.replace(/\p{Cc}/gu, "?");
  if (Deno.env.get("NO_COLOR") || Deno.env.get("TERM") === "dumb") return safe;
  return `\x01\x1b[${COLOURS[colour]}m\x02${safe}\x01\x1b[0m\x02`;
}

function directory(): string {
  const [path, home] = [Deno.env.get("PWD") ?? Deno.cwd(), Deno.env.get("HOME")];
  return home && `${path}/`.startsWith(`${home}/`) ? `~${path.slice(home.length)}` : path;
}

function summary({ branch, operation, ahead, behind, ...counts }: Repository): string {
  const { conflicted, staged, changed, untracked } = counts;
  const marks = {
    "↑": ahead,
    "↓": behind,
    "!": conflicted,
    "+": staged,
    "*": changed,
    "?": untracked,
  };
  const shown = Object.entries(marks).filter(([, count]) => count > 0).map((mark) => mark.join(""));
  return [operation ? `${branch}|${operation}` : branch, ...shown, ...counts.slow ? ["…"] : []]
    .join(" ");
}

export class XYZPlugin extends BasePlugin {
  NAME = "prompt";
  NAMESPACE = "ui";
  AUTHOR = "The gsh authors";
  VERSION = "1";
  BRIEF_DESCRIPTION = "A prompt that shows the state of the git repository";
  FULL_DESCRIPTION = "Shows the directory, the branch with its changes, and a failed status.";
  DOC = `In gsh:  $prompt = "pm.load(\\":ui:prompt\\").render($?)"
Options: symbol ends the prompt ($, or # for root);
         timeout is how long git may take, in milliseconds (500).`;

  override prepare(): void {
    this.public.render = this.render;
    this.public.git = this.git;
  }

  /** The repository of the current directory, or null outside one. */
  git(): Promise<Repository | null> {
    return readRepository(Number(this.conf.timeout) || 500);
  }

  async render(status: number | string = 0): Promise<string> {
    const repository = await this.git();
    const parts = [paint("blue", directory())];
    if (repository) {
      const { conflicted, staged, changed } = repository;
      const colour = conflicted ? "red" : staged + changed ? "yellow" : "green";
      parts.push(paint(colour, `(${summary(repository)})`));
    }
    if (Number(status) !== 0) parts.push(paint("red", `[${status}]`));
    return `${parts.join(" ")} ${this.conf.symbol ?? (Deno.uid() === 0 ? "#" : "$")} `;
  }
}
