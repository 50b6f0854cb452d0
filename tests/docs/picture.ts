// The program behind scripts/picture.
import { join } from "node:path";
import { GSH, ROOT, Sandbox } from "../support/sandbox.ts";
import { Terminal } from "../support/tmux.ts";
import { endsWith, runsOf } from "../terminal/styles.ts";

const COLUMNS = 84;
const CELL = { width: 9, height: 21 };
const MARGIN = 18;
const BACKGROUND = "#1c2128";
const COLOURS = {
  0: "#d8dee6",
  31: "#ff7b72",
  32: "#7ee787",
  33: "#e3c06b",
  35: "#d2a8ff",
  36: "#5fd0da",
  90: "#848d97",
  94: "#85b8ff",
};

const SERVICES = [
  { name: "web", port: 443, healthy: true, needs: ["cache", "database"] },
  { name: "cache", port: 6379, healthy: true },
  { name: "database", port: 5432, healthy: false },
];

const RC = String.raw`$gshgreeted = True
$prompt = "\"\\e[94m\" & Replace(Env[\"PWD\"], User.Home, \"~\") & \"\\e[m > \""
hist --import > /dev/null`;

const LINES = [
  "site",
  "$services = JSON.Decode($(cat services.json)) ' shared by all shells",
  "?? $services",
  "For Each s As Collection In $services",
  'If Not s!healthy Then echo "#{s!name} is down" | tee -a alerts.log',
  "Next",
];

/** The styled screen, and the cursor's cell. */
async function typeSession() {
  using box = new Sandbox();
  box.write(".gshrc", RC);
  box.write(".bash_history", "tail -f alerts.log | grep --line-buffered database\n");
  box.write("site/services.json", JSON.stringify(SERVICES));
  await box.code("true");
  await using terminal = await Terminal.start(box, [GSH], { columns: COLUMNS });
  let screen = await terminal.waitFor(/>$/);
  for (const line of LINES) {
    await terminal.enter(line);
    screen = await terminal.waitFor((now) => now.length > screen.length && /\n[^\n]*>$/.test(now));
  }
  await terminal.type("tail -f al");
  await endsWith(terminal, "database>");
  const cursor = [await terminal.fact("cursor_x"), await terminal.fact("cursor_y")].map(Number);
  return [(await terminal.tmux("capture-pane", "-p", "-e")).trimEnd(), cursor];
}

const x = (column) => MARGIN + column * CELL.width;
const y = (row) => MARGIN + row * CELL.height;

/** Each word is set on its own cells, so that the picture holds in any font. */
function wordsOf(capture) {
  let [row, column] = [0, 0];
  return runsOf(capture).flatMap(({ text, colour, bold, dim }) =>
    text.match(/\S+|\s/g).flatMap((word) => {
      const place = `x="${x(column)}" y="${y(row) + 15}" textLength="${word.length * CELL.width}"`;
      [row, column] = word === "\n" ? [row + 1, 0] : [row, column + word.length];
      if (/\s/.test(word)) return [];
      const style = (bold ? ' font-weight="bold"' : "") + (dim ? ' opacity="0.45"' : "");
      const escaped = word.replace(/[<&>]/g, (sign) => `&#${sign.charCodeAt(0)};`);
      return [`<text ${place} fill="${COLOURS[colour]}"${style}>${escaped}</text>`];
    })
  );
}

const [capture, [column, row]] = await typeSession();
const [width, height] = [x(COLUMNS) + MARGIN, y(row + 1) + MARGIN];
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15">`,
  `<rect width="${width}" height="${height}" rx="8" fill="${BACKGROUND}"/>`,
  `<rect x="${x(column)}" y="${y(row)}" width="1.5" height="${CELL.height}" fill="${COLOURS[0]}"/>`,
  ...wordsOf(capture),
  "</svg>\n",
];
Deno.writeTextFileSync(join(ROOT, "docs/prompt.svg"), svg.join("\n"));
