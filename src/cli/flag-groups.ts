import type { Command, Flag } from '../commands/support/command.ts';

export type NamedFlag = readonly [name: string, flag: Flag];

/** A flag counts as shared once this many commands have the very same declaration of it. */
const SHARED_BY = 6;

/** A command's own flags, and those that it has in common with many others. */
export function groupFlags(command: Command, all: readonly Command[]): { own: NamedFlag[]; shared: NamedFlag[] } {
  const isShared = ([name, flag]: NamedFlag): boolean =>
    all.filter((other) => other.flags[name] === flag).length >= SHARED_BY;
  const flags = Object.entries<Flag>(command.flags);
  return { own: flags.filter((flag) => !isShared(flag)), shared: flags.filter(isShared) };
}
