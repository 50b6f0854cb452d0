const WHO = 'User.Name & "@" & System.Host';

/** A folder's name may hold anything, and must not give the terminal orders. */
const WHERE = String.raw`Replace(Replace(Env["PWD"], "\e", "?"), "\x07", "?")`;

/** The default of `$prompt`: the terminal's title, then process, user, host and directory. */
export const DEFAULT_PROMPT: string = [
  String.raw`"\x01\e]0;" & ${WHO} & ":" & ${WHERE} & " - gsh " & $gshversion & "\x07\x02"`,
  String.raw`"\x01\e[36m\x02" & Application.Id & "." & ${WHO} & "\x01\e[0m\x02:"`,
  String.raw`"\x01\e[32m\x02" & ${WHERE} & "\x01\e[0m\x02 > "`,
].join(" & ");
