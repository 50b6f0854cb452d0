import type { Bytes } from "../os/bytes.ts";
import { Repository } from "./git.ts";

/** A clone in which the user may have edited and committed, so nothing is ever forced. */
export class WorkingClone extends Repository {
  async fastForward(commit: Bytes): Promise<void> {
    await this.run("fast-forward", "merge", "--quiet", "--ff-only", commit);
    await this.followSubmodules();
  }

  /** Whether a file differs between the present commit and another. */
  async changes(place: Bytes, commit: Bytes): Promise<boolean> {
    return await this.run("compare", "diff", "--name-only", "HEAD", commit, "--", place) !== "";
  }

  committedText(place: Bytes): Promise<Bytes | undefined> {
    return this.run("", "cat-file", "blob", `HEAD:${place}`).catch(() => undefined);
  }

  async goBack(commit: Bytes): Promise<void> {
    await this.run("go back", "reset", "--quiet", "--keep", commit);
    await this.followSubmodules();
  }

  private async followSubmodules(): Promise<void> {
    await this.run("update the submodules", "submodule", "update", "--init", "--recursive");
  }
}
