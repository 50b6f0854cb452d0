// How this process was started. packaging/launch.bash is the other half of this module.
import { type Bytes, fromBuffer, fromText, toCString, toText } from "./bytes.ts";
import { keepExecutable, programLauncher } from "./embedded.ts";
import { libc } from "./libc.ts";

/** The launcher's first argument to gsh, followed by the absolute path it was called by. */
const LAUNCHED_AS = "--launched-as=";

/** Follows that when a gsh starts itself from its cache, and holds the path of the user's copy. */
const STARTED_BY = "--started-by=";

/** Programs that start the user's shell as a login shell when they give it no arguments. */
const LOGIN_PROGRAMS = /^(login|sshd|sshd-session|dropbear|mosh-server|tmux: server)\n/;

const RLIMIT_NOFILE = 7;

const environment = libc({
  getenv: { parameters: ["buffer"], result: "pointer" },
  putenv: { parameters: ["pointer"], result: "i32" },
  clearenv: { parameters: [], result: "i32" },
});

const limits = libc({
  getrlimit: { parameters: ["i32", "buffer"], result: "i32" },
  setrlimit: { parameters: ["i32", "buffer"], result: "i32" },
});

const folders = libc({
  fchdir: { parameters: ["i32"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
});

/** gsh's arguments, byte for byte. */
export function commandLine(): Bytes[] {
  return denoArguments().slice(!wasLaunched() ? 0 : starterPath() === undefined ? 1 : 2);
}

/** The name that gsh was called by: `baz` through a link of that name, `-gsh` as a login shell. */
export function invokedName(): Bytes {
  const path = launcherPath();
  if (path === undefined) return Deno.build.standalone ? baseName(processArguments()[0]) : "gsh";
  return startedByLogin(path) ? `-${baseName(path)}` : baseName(path);
}

/** Starts this very gsh again, even after an upgrade has replaced the user's copy. */
export function selfArgv(): Bytes[] {
  if (Deno.build.standalone) return [`/proc/${Deno.pid}/exe`];
  return [programLauncher(), STARTED_BY + executablePath()];
}

/** The lasting path of gsh, for loaders. It never names a link such as `baz`. */
export function executablePath(): Bytes {
  if (Deno.build.standalone) return fromText(Deno.execPath());
  const path = starterPath() ?? launcherPath() ?? programLauncher();
  try {
    return fromText(Deno.realPathSync(toText(path)));
  } catch {
    return path;
  }
}

/** Gives the process the environment, the folder and the limit on open files that its caller gave it. */
export function restoreEnvironment(): void {
  if (!wasLaunched()) return;
  keepExecutable(starterPath() ?? launcherPath()!, Deno.env.get("GSH_RUNTIME") ?? "");
  const { getenv, putenv, clearenv } = environment();
  const openFiles = Deno.env.get("GSH_OPEN_FILES");
  const locale = Deno.env.get("GSH_LC_ALL");
  const folder = Deno.env.get("GSH_FOLDER");
  if (openFiles) limitOpenFiles(BigInt(openFiles));
  if (folder) {
    folders().fchdir(Number(folder));
    folders().close(Number(folder));
  }

  // Each value is a whole NAME=VALUE that lasts as long as the process, as putenv needs.
  const entries: Deno.PointerObject[] = [];
  for (let entry; (entry = getenv(toCString(`GSH_ENV_${entries.length}`)));) entries.push(entry);
  clearenv();
  for (const entry of entries) putenv(entry);

  // The launcher's first line moved LC_ALL aside.
  if (locale === undefined) return;
  Deno.env.delete("GSH_LC_ALL");
  if (locale) Deno.env.set("LC_ALL", locale);
  else Deno.env.delete("LC_ALL");
}

function limitOpenFiles(soft: bigint): void {
  const limit = new BigUint64Array(2);
  if (limits().getrlimit(RLIMIT_NOFILE, limit) !== 0) return;
  limit[0] = soft;
  limits().setrlimit(RLIMIT_NOFILE, limit);
}

function wasLaunched(): boolean {
  return !Deno.build.standalone && Deno.args[0]?.startsWith(LAUNCHED_AS) === true;
}

function launcherPath(): Bytes | undefined {
  return wasLaunched() ? denoArguments()[0].slice(LAUNCHED_AS.length) : undefined;
}

function starterPath(): Bytes | undefined {
  const restarted = wasLaunched() && Deno.args[1]?.startsWith(STARTED_BY);
  return restarted ? denoArguments()[1].slice(STARTED_BY.length) : undefined;
}

/** `Deno.args` replaces bytes that are not UTF-8; only then is the kernel's copy worth reading. */
function denoArguments(): Bytes[] {
  const { args } = Deno;
  const mangled = args.some((argument) => argument.includes("\ufffd"));
  return mangled ? processArguments().slice(-args.length) : args.map(fromText);
}

function processArguments(): Bytes[] {
  return fromBuffer(Deno.readFileSync("/proc/self/cmdline")).split("\0").slice(0, -1);
}

/** The kernel drops the `-` before a login shell's name when the shell is a script. */
function startedByLogin(path: Bytes): boolean {
  const isBare = Deno.args.length === 1;
  if (!(isBare || Deno.args[1] === "-c") || Deno.env.get("SHELL") !== toText(path)) return false;
  try {
    const parent = Deno.readTextFileSync(`/proc/${Deno.ppid}/comm`);
    if (!/^(su|runuser|sudo)\n/.test(parent)) return isBare && LOGIN_PROGRAMS.test(parent);
    const asksForLogin = parent === "sudo\n"
      ? /^(-[A-Za-z]*i|--login)$/
      : /^(-|-[a-z]*l[a-z]*|--login)$/;
    const words = Deno.readTextFileSync(`/proc/${Deno.ppid}/cmdline`).split("\0");
    return words.some((word) => asksForLogin.test(word));
  } catch {
    // /proc may hide other users' processes, and a login program belongs to root.
    return isBare;
  }
}

function baseName(path: Bytes): Bytes {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return path.startsWith("-") && !name.startsWith("-") ? `-${name}` : name;
}
