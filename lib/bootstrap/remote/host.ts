// Runs `gsh bootstrap` on another machine, and first sends what that needs.
import { basename } from "node:path";
import { quote, quoteAll } from "../../bash/quote.ts";
import { type Bytes, toText } from "../../os/bytes.ts";
import { exists } from "../../sources/paths.ts";
import { isUrl } from "../../sources/source.ts";
import { findDotfiles, MANIFEST } from "../dotfiles.ts";
import { readManifest } from "../manifest/manifest.ts";
import type { Tools } from "../step.ts";
import type { Connection, Result } from "./connection.ts";

/** What each host is given: a URL to clone, an archive of a folder, or for an undo nothing. */
export type Parcel =
  | { readonly url?: Bytes }
  | { readonly archive: Bytes; readonly name: Bytes; readonly manifest: Bytes };

/** Throws `Mistakes` if a manifest on this machine is mistaken wherever it is used. */
export async function packDotfiles(given: Bytes | undefined, tools: Tools): Promise<Parcel> {
  const origin = given ?? (exists(MANIFEST) ? "." : tools.journal.origin);
  if (origin && isUrl(origin) && !origin.startsWith("file:") && !exists(origin)) {
    return { url: origin };
  }
  const dotfiles = await findDotfiles(origin, tools);
  const file = dotfiles.manifestFile();
  readManifest(file);
  file.check();
  const archive = `${tools.scratch}/dotfiles.tar.gz`;
  const args = ["-czf", archive, "-C", dotfiles.preview, "--exclude=./.git", "."].map(toText);
  const { success, stderr } = await new Deno.Command("tar", { args }).output();
  if (!success) throw new Error(new TextDecoder("latin1").decode(stderr).split("\n")[0]);
  return { archive, name: basename(dotfiles.folder), manifest: dotfiles.manifest };
}

/** A gsh that does not know `--copy` is too old to be sent dotfiles. */
const PROBE = `if gsh bootstrap --help 2>&1 | grep -e --copy >/dev/null; then echo ready
else uname -sm; fi`;

const INSTALL = `mkdir -p ~/.local/bin && cd ~/.local/bin && cp "$work/gsh" .gsh-draft &&
{ [ ! -e gsh ] || cp -Pp gsh gsh.before-bootstrap; } && mv -f .gsh-draft gsh && cd && hash -r`;

export class Host {
  #lacksGsh = false;
  #source: Bytes = "";

  constructor(private readonly connection: Connection) {}

  /** Changes nothing outside the connection's own folder. `gsh` gives this gsh as one file. */
  async prepare(parcel: Parcel, gsh: () => Bytes): Promise<void> {
    const found = await this.#require(PROBE);
    this.#lacksGsh = found !== "ready";
    if (this.#lacksGsh) {
      if (found !== `Linux ${Deno.build.arch}`) {
        throw new Error(`this gsh cannot run on ${found}; install gsh there first`);
      }
      await this.connection.send(gsh(), "gsh");
      await this.#require('chmod 755 "$work/gsh"');
    }
    if ("archive" in parcel) {
      const folder = `"$work"/sent/${quote(parcel.name)}`;
      await this.connection.send(parcel.archive, "archive");
      await this.#require(
        `mkdir -p ${folder} && tar -xzpmf "$work/archive" --no-same-owner -C ${folder}`,
      );
      this.#source = `--copy ${folder}/${quote(parcel.manifest)}`;
    } else if (parcel.url) this.#source = `-- ${quote(parcel.url)}`;
  }

  /** With `install`, a gsh that was sent stays on the host. Otherwise it leaves no trace. */
  async bootstrap(flags: string[], { install }: { install: boolean }): Promise<Result> {
    let note = "";
    if (this.#lacksGsh && install) {
      await this.#require(INSTALL);
      [this.#lacksGsh, note] = [false, "Installed gsh as ~/.local/bin/gsh.\n"];
    }
    const gsh = this.#lacksGsh ? 'XDG_CACHE_HOME="$work/cache" "$work/gsh"' : "gsh";
    const command = `${gsh} bootstrap ${quoteAll(flags)} ${this.#source}`;
    const { status, output } = await this.connection.run(command);
    return { status, output: note + output };
  }

  get lacksGsh(): boolean {
    return this.#lacksGsh;
  }

  async #require(script: Bytes): Promise<Bytes> {
    const { status, output } = await this.connection.run(script);
    if (status !== 0) throw new Error(output.trim() || `a command ended with status ${status}`);
    return output.trim();
  }
}
