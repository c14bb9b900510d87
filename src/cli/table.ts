import apply from '../commands/apply.ts';
import buildSchema from '../commands/build-schema.ts';
import bundle from '../commands/bundle.ts';
import compat from '../commands/compat.ts';
import remove from '../commands/delete.ts';
import diff from '../commands/diff.ts';
import diffInfo from '../commands/diff-info.ts';
import genGo from '../commands/gen-go.ts';
import genJsDoc from '../commands/gen-jsdoc.ts';
import genJson from '../commands/gen-json.ts';
import genMarkdown from '../commands/gen-markdown.ts';
import genPhp from '../commands/gen-php.ts';
import genTs from '../commands/gen-ts.ts';
import generate from '../commands/generate.ts';
import minify from '../commands/minify.ts';
import prettyPrint from '../commands/pretty-print.ts';
import rearrange from '../commands/rearrange.ts';
import replace from '../commands/replace.ts';
import resolve from '../commands/resolve.ts';
import resolvePos from '../commands/resolve-pos.ts';
import set from '../commands/set.ts';
import type { Command } from '../commands/support/command.ts';
import validate from '../commands/validate.ts';
import { completionCommand } from './completion.ts';

export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
}

/** Every command, in the order that help lists them. */
export const COMMAND_GROUPS: readonly CommandGroup[] = [
  {
    title: 'Documents',
    commands: [diff, diffInfo, apply, rearrange, prettyPrint, minify, replace, set, remove, resolve, resolvePos],
  },
  {
    title: 'Schemas',
    commands: [validate, bundle, buildSchema, genJson, compat],
  },
  {
    title: 'Generators',
    commands: [genTs, genJsDoc, genMarkdown, genGo, genPhp, generate],
  },
  {
    title: 'Shell',
    commands: [completionCommand(() => COMMANDS)],
  },
];

export const COMMANDS: readonly Command[] = COMMAND_GROUPS.flatMap((group) => group.commands);
