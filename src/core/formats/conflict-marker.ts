/** The line with which git opens a conflict. Every parser names it, as a file is often read before it is resolved. */
export const CONFLICT_MARKER = {
  start: /^<{7,}(?: |$)/,
  what: "git's conflict marker",
  hint: 'resolve the merge conflict first',
} as const;
