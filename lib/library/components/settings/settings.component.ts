// gb.settings: values under keys such as "section/name", kept in a file like an INI file.
import type { Bytes } from "../../../os/bytes.ts";
import { currentDirectory } from "../../../os/directory.ts";
import { getEnv } from "../../../os/environment.ts";
import { makeFolders, readFile, replaceFile, stat } from "../../../os/files.ts";
import { type GbClass, GbObject, NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { watch } from "../../../runtime/lifetime.ts";
import { isNull, type Variant } from "../../../runtime/types.ts";
import { APPLICATION } from "../../application/application.ts";
import { type GbArray, stringArray } from "../../arrays/array.ts";
import { atPath, expandHome, nameOf, splitPath } from "../../files/paths.ts";
import { printError } from "../../files/standard.ts";
import { atProgramEnd } from "../../streams/event_loop.ts";
import { trimEnd, trimStart } from "../../strings/strings.ts";
import { valueFromText, valueToText } from "./values.ts";

type Sections = Map<Bytes, Map<Bytes, Variant>>;

const DEFAULT_SECTION = "General";

function sectionOf(key: Bytes): Bytes {
  return splitPath(key).folder.replace(/^\//, "") || DEFAULT_SECTION;
}

function parse(text: Bytes, path: Bytes): Sections {
  const sections: Sections = new Map();
  let section = DEFAULT_SECTION;
  text.replace(/^\xEF\xBB\xBF/, "").split(/\r\n?|\n/).forEach((untrimmed, index) => {
    const line = trimEnd(trimStart(untrimmed));
    const equals = line.indexOf("=");
    try {
      if (line.startsWith("[")) section = sectionIn(line);
      else if (equals > 0 && !"#;'".includes(line[0])) {
        const value = valueFromText(trimStart(line.slice(equals + 1)));
        store(sections, section, trimEnd(line.slice(0, equals)), value);
      }
    } catch (error) {
      if (!(error instanceof GbError)) throw error;
      const message = `Syntax error in settings file at line #${index + 1}: ${error.message}`;
      throw new GbError(message, -1, path);
    }
  });
  return sections;
}

function sectionIn(line: Bytes): Bytes {
  const found = /^\[(.*)\]$/.exec(line) ?? /^\[([^\]]*)\][\t ]*[#;']/.exec(line);
  if (!found) throw new GbError('Missing "]"');
  return found[1];
}

function store(sections: Sections, section: Bytes, name: Bytes, value: Variant): void {
  if (isNull(value)) sections.get(section)?.delete(name);
  else sections.set(section, (sections.get(section) ?? new Map()).set(name, value));
}

function format(sections: Sections, title: Bytes): Bytes {
  const lines = [...sections.keys()].sort().flatMap((section) => {
    const values = [...sections.get(section)!];
    const lines = values.map(([name, value]) => `${name}=${valueToText(value)}\n`);
    return lines.length > 0 ? [`[${section}]\n`, ...lines, "\n"] : [];
  });
  return (title && `# ${title.replace(/[\r\n]+/g, " ")}\n`) + lines.join("");
}

function defaultFolder(): Bytes {
  return `${getEnv("XDG_CONFIG_HOME") || expandHome("~/.config")}/gambas3`;
}

/** A path that does not start with `/`, `~`, `./` or `../` is a name in the default folder. */
function pathFor(name: Bytes = ""): Bytes {
  if (/^(~|\.{0,2}\/)/.test(name)) return name;
  return `${defaultFolder()}/${name || APPLICATION.load().Name}.conf`;
}

class Settings extends GbObject {
  Path: Bytes;
  /** Still right after a `cd`. */
  #file: Bytes;
  #sections: Sections = new Map();
  #isChanged = false;

  constructor(name?: Bytes, private title: Bytes = "") {
    super();
    this.Path = pathFor(name);
    this.#file = atPath(
      this.Path,
      (path) => path[0] === "/" ? path : `${currentDirectory()}/${path}`,
    );
    this.Reload();
    watch(this, this._free);
  }

  override get gbClass(): GbClass {
    return SETTINGS;
  }

  /** Nobody is there to catch an error, so it is a warning. */
  readonly _free = (): void => {
    try {
      this.Save();
    } catch (error) {
      if (!(error instanceof GbError)) throw error;
      this.#isChanged = false;
      printError(`gb.settings: warning: unable to save ${this.Path}: ${error.message}\n`);
    }
  };

  Reload(): void {
    this.#sections = parse(
      atPath(this.#file, (path) => stat(path) ? readFile(path) : ""),
      this.Path,
    );
    this.#isChanged = false;
  }

  Save(): void {
    if (!this.#isChanged) return;
    atPath(this.#file, (path) => {
      makeFolders(splitPath(path).folder);
      replaceFile(path, format(this.#sections, this.title));
    });
    this.#isChanged = false;
  }

  suspend() {
    return {
      path: this.Path,
      file: this.#file,
      title: this.title,
      text: format(this.#sections, ""),
    };
  }

  resume({ path, file, title, text }: ReturnType<Settings["suspend"]>): void {
    [this.Path, this.#file, this.title, this.#sections] = [path, file, title, parse(text, path)];
  }

  #change(): void {
    this.#isChanged = true;
    atProgramEnd(this._free);
  }

  Exist(key: Bytes): boolean {
    return this._get(key) !== null;
  }

  _get(key: Bytes, fallback: Variant = null): Variant {
    return this.#sections.get(sectionOf(key))?.get(nameOf(key)) ?? fallback;
  }

  _put(value: Variant, key: Bytes): void {
    if (/[\r\n]/.test(key) || /^$|^[[#;'\t ]|=|[\t ]$/.test(nameOf(key))) {
      throw new GbError(
        "Bad argument",
        20,
        `a settings file cannot hold the key ${valueToText(key)}`,
      );
    }
    // What cannot be saved is refused now, while the script can still do something about it.
    valueToText(value);
    store(this.#sections, sectionOf(key), nameOf(key), value);
    this.#change();
  }

  Clear(parent: Bytes = "", recursive = false): void {
    const wanted = sectionOf(`${parent.replace(/\/$/, "")}/`);
    for (const [name, values] of this.#sections) {
      if (!parent || name === wanted || (recursive && name.startsWith(`${wanted}/`))) {
        values.clear();
      }
    }
    this.#change();
  }

  get Count(): number {
    return this.#sections.values().reduce((count, { size }) => count + size, 0);
  }

  get Keys(): Keys {
    return new Keys(this.#sections, "");
  }
}

/** The names in a section, or without one the sections. */
class Keys extends GbObject {
  constructor(private readonly sections: Sections, private readonly section: Bytes) {
    super();
  }

  override get gbClass(): GbClass {
    return KEYS;
  }

  get #names(): Bytes[] {
    const named = this.section ? this.sections.get(this.section) : this.sections;
    return [...named?.keys() ?? []].sort();
  }

  _get(name: Bytes): Keys {
    return new Keys(this.sections, this.section ? `${this.section}/${name}` : name);
  }

  [Symbol.iterator](): Iterator<Bytes> {
    return this.#names.values();
  }

  Exist(name: Bytes): boolean {
    return this.#names.includes(name);
  }

  get All(): GbArray {
    return stringArray(this.#names);
  }

  get Count(): number {
    return this.#names.length;
  }
}

const KEYS: NativeClass = new NativeClass({
  name: "_Settings_Keys",
  members: [
    "_get(Parent As String) As _Settings_Keys",
    "_next() As String",
    "Exist(Key As String) As Boolean",
    "Read All As String[]",
    "Read Count As Integer",
  ],
});

export const CURRENT = { object: null as Settings | null };

/** The class stands for the running script's own file. One shell may run several scripts. */
class SettingsClass extends NativeClass {
  override autoInstance(): Settings {
    if (CURRENT.object?.Path !== pathFor()) {
      CURRENT.object?._free();
      CURRENT.object = new Settings();
    }
    return CURRENT.object;
  }
}

const SETTINGS: NativeClass = new SettingsClass({
  name: "Settings",
  help: 'A file of values under keys such as "section/name". The class is the script\'s own file.',
  members: [
    "_new(Optional Path As String, Title As String)",
    "_free()",
    "_get(Key As String, Optional Default As Variant) As Variant",
    "_put(Value As Variant, Key As String)",
    "Clear(Optional ParentKey As String, Recursive As Boolean)",
    "Exist(Key As String) As Boolean",
    "Reload()",
    "Save()",
    "Read Count As Integer",
    "Read Keys As _Settings_Keys",
    "Read Path As String",
    "Static FromString(Value As String) As Variant",
    "Static ToString(Value As Variant) As String",
    "Static Read DefaultDir As String",
  ],
  omitted: ["Read", "Write"],
  statics: {
    FromString: valueFromText,
    ToString: valueToText,
    get DefaultDir(): Bytes {
      return defaultFolder();
    },
  },
  create: (path?: Bytes, title?: Bytes) => new Settings(path, title),
  instances: Settings,
});

export const CLASSES: NativeClass[] = [SETTINGS, KEYS];
