// `${…}`, `$((…))` and `read` must give what they give in bash.
import fc from "fast-check";
import { compare, joined, LINES, oneOf, template } from "./beside_bash.ts";

const ENV = { F: "/srv/my app.d/Log.tar.gz", U: "éaÉ*b é", E: "", N: "7", M: "-3", S: "N+1" };

const name = oneOf("F", "F", "U", "E", "N", "UNSET");
const pattern = joined(
  oneOf(...'* * ? . a g é L [a-m] [!.] [[:upper:]] \\* \\/ \'*\' "$N" "a" ""'.split(" "), " "),
  "",
  3,
);
const text = fc.oneof(
  oneOf("", "x", "a b", '"a  b"', "'q'", "${N}", "${UNSET:-in}", "$(echo sub)", "$((N*2))", "\\}"),
  oneOf('-o "$F"', "é"),
);
const offset = oneOf("0", "2", " -3", "(-30)", "30", "N", "$N-5", "1+1");
const form = fc.oneof(
  template`${name}${oneOf(":-", "-", ":+", "+")}${text}`,
  template`${name}${oneOf("#", "##", "%", "%%")}${pattern}`,
  template`${name}${oneOf("/", "//", "/#", "/%")}${pattern}${oneOf("", "/", "/X", "/<&>", "/\\&")}`,
  template`${name}${oneOf("^", "^^", ",", ",,", "^^[a-g]", ",,L", "@U", "@u")}`,
  template`${name}:${offset}${oneOf("", ":0", ":3", ":N")}`,
  template`F:${oneOf("0", "3")}:-2`,
  template`#${name}`,
);

Deno.test("${…} within quotes is bash's", () =>
  compare(template`printf '<%s>' "[\${${form}}]"`.map(unescape), LINES, ENV));

Deno.test("${…} as an assignment is bash's", () =>
  compare(template`R=\${${form}}; printf '<%s>' "$R"`.map(unescape), LINES / 3, ENV));

Deno.test("the words of a default are bash's", () =>
  compare(
    template`printf '<%s>' x \${${oneOf("E", "N", "UNSET")}${oneOf(":-", ":+")}${
      joined(fc.oneof(text, oneOf("*.c", " ")), "", 3)
    }} y`.map(unescape),
    LINES / 2,
    ENV,
  ));

function unescape(line) {
  return line.replace("\\${", "${");
}

const atom = oneOf(
  ..."0 1 2 7 010 0x1F 2#101 64#_ 9223372036854775807 N M $N ${M} S UNSET E".split(" "),
  ..."(i++) (--i) (i+=2) (i*=3) (i=N) (i<<=1) i".split(" "),
);
const binary = oneOf(..."+ - * < > <= >= == != & | ^ && || ,".split(" "));
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    atom,
    template`${tie("expression")} ${binary} ${tie("expression")}`,
    template`${tie("expression")}${oneOf("/3", "%M", "/ -2", " ** 2", " ** 41", "<<3", ">>1")}`,
    template`${oneOf("-", "+", "!", "~")}(${tie("expression")})`,
    template`(${tie("expression")} ? ${tie("expression")} : ${tie("expression")})`,
  ),
}));

Deno.test("$((…)) is bash's", () =>
  compare(template`echo $((i = 1)) $(( ${expression} )) $((i))`, LINES, ENV));

const input = joined(oneOf("a", "bc", " ", " ", "\\t", ":", ":", ",", "\\\\", "é", "\\n"), "", 9)
  // bash gives a byte of its own for a lone backslash.
  .filter((text) => text !== "\\\\");

Deno.test("read is bash's", () =>
  compare(
    template`printf '${input}' > in; (${oneOf("", "IFS= ", "IFS=: ", "IFS=': ' ", "IFS=,: ")}read ${
      oneOf("", "-r", "-r", "-n 3", "-rn2", "-N 4", "-d :", "-r -d ''", "-t 9")
    } ${oneOf("", "x", "x y", "x y z")}; printf '<%s>' $? "$x" "$y" "$z" "$REPLY"; cat) < in`,
    LINES / 2,
  ));
