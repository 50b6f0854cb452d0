import type { Bytes } from "../../os/bytes.ts";
import { getEnv, homeFolder } from "../../os/environment.ts";
import { homeOf } from "../../os/users.ts";
import { logicalDirectory } from "../directory.ts";
import { type Pattern, protect } from "./pattern.ts";

/** A leading `~`, `~user`, `~+` or `~-`, and as in bash those in a word like `NAME=~/a:~/b`. */
export function expandTilde(word: Pattern): Pattern {
  if (!word.includes("~")) return word;
  const name = /^[A-Za-z_]\w*=/.exec(word)?.[0];
  if (name) return name + expandTildesInList(word.slice(name.length));
  return word.replace(/^~([\w.+-]*)(?=[/:]|$)/, replaceTilde);
}

/** The value of `NAME=value`, where a tilde may follow each colon. */
export function expandTildesInList(list: Pattern): Pattern {
  return list.replace(/(?<=^|:)~([\w.+-]*)(?=[/:]|$)/g, replaceTilde);
}

function replaceTilde(typed: Pattern, user: Bytes): Pattern {
  const folder = folderOf(user);
  return folder === undefined ? typed : protect(folder);
}

function folderOf(user: Bytes): Bytes | undefined {
  if (user === "") return homeFolder();
  if (user === "+") return logicalDirectory();
  return user === "-" ? getEnv("OLDPWD") : homeOf(user);
}
