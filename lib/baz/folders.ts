// The names that baz knows within a plugin.

export const PLUGIN_FOLDERS: readonly string[] = [
  "environments",
  "commands",
  "functions",
  "aliases",
  "runners",
  "completions",
  "keybinds",
  "hooks",
];

export const HOOKS = [
  "pre-install",
  "post-install",
  "pre-update",
  "post-update",
  "pre-uninstall",
] as const;

export type Hook = typeof HOOKS[number];

/** In the order of running. The one with the hook's own name is run, and the others are sourced. */
export function hookFiles(hook: Hook): string[] {
  return [`${hook}-pre`, hook, `${hook}-source`, `${hook}-post`];
}
