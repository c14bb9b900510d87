import bundle from '../commands/bundle.ts';
import minify from '../commands/minify.ts';
import prettyPrint from '../commands/pretty-print.ts';
import type { Command } from '../commands/support/command.ts';
import validate from '../commands/validate.ts';

export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
}

/** Every command, in the order that help lists them. */
export const COMMAND_GROUPS: readonly CommandGroup[] = [
  {
    title: 'Documents',
    commands: [prettyPrint, minify],
  },
  {
    title: 'Schemas',
    commands: [validate, bundle],
  },
  {
    title: 'Generators',
    commands: [],
  },
];

export const COMMANDS: readonly Command[] = COMMAND_GROUPS.flatMap((group) => group.commands);
