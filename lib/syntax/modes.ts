// The flags that the keywords of `Open`, `Exec` and `Shell` become.

/** The keywords after `Open … For`, as flags. */
export const OpenMode = {
  read: 1,
  write: 2,
  append: 4,
  create: 8,
  input: 16,
  output: 32,
  watch: 64,
} as const;

/** The keywords after `Exec` and `Shell`, as flags. `to` captures the output. */
export const ProcessMode = {
  read: 1,
  write: 2,
  input: 4,
  output: 8,
  wait: 16,
  to: 32,
  error: 64,
} as const;
