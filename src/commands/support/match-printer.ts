import type { LocatedMatch } from '../../api/query.ts';
import { formatPlace } from '../../core/diagnostics/error.ts';
import { escapeControls } from '../../core/diagnostics/words.ts';
import { previewWithTags } from '../../core/diff/text.ts';
import type { OutputStyle } from '../../core/formats/definition.ts';
import { type Document, originOfPart, placeOf } from '../../core/formats/document.ts';
import { ARRAY, ARRAY_END } from '../../core/formats/json/tokens.ts';
import { FORMAT_TABLE } from '../../core/formats/table.ts';
import { sortKeys } from '../../core/value/order.ts';
import { type LazyValue, open, typeName } from '../../core/value/value.ts';
import type { DocumentWriter } from '../../node/document-writer.ts';
import type { Output } from '../../node/output.ts';
import type { Flags, FlagValues } from './command.ts';
import { rawStringFor } from './raw-string.ts';

export const matchFlags = {
  paths: { type: 'boolean', describe: 'Print the JSON Pointer of each match in place of its value' },
  lines: { type: 'boolean', describe: 'Print one match on each line in place of an array' },
  raw: { type: 'boolean', describe: 'Like --lines, with strings unquoted' },
  format: {
    type: 'choice',
    choices: ['json', 'text'],
    default: 'json',
    describe: 'The values, or each match with its file, line and column',
  },
} as const satisfies Flags;

export interface MatchPrinter {
  print(match: LocatedMatch, document: Document<LazyValue>): void;
  /** Ends the array of the matches since the last call, if they are printed as one. */
  endResult(): void;
}

export function matchPrinter(
  flags: FlagValues<typeof matchFlags>,
  style: OutputStyle,
  writer: DocumentWriter,
  output: Output,
): MatchPrinter {
  if (flags.format === 'text') return textPrinter(output, flags.paths, style.sortKeys);
  const { printer } = writer;
  const rawString = flags.raw ? rawStringFor(output) : undefined;
  const originsOf = (match: LocatedMatch, document: Document<LazyValue>): Document<LazyValue>[] => {
    if (flags.paths) return [];
    return [document.droppedTag ? originOfPart(document, match.pathInDocument()) : document];
  };
  // Each match is a line of JSON Lines or a row of CSV.
  if (flags.lines || flags.raw || FORMAT_TABLE[style.format].holds === 'stream') {
    return {
      print(match: LocatedMatch, document: Document<LazyValue>): void {
        const result = match.result();
        const text = rawString && typeName(result) === 'string' ? open(result) : undefined;
        if (rawString && printer && typeof text === 'string') printer.scalar(rawString(text));
        else writer.write(result, originsOf(match, document));
      },
      endResult: () => {},
    };
  }
  if (printer) {
    let isOpen = false;
    const begin = (): void => {
      if (!isOpen) printer.bracket(ARRAY);
      isOpen = true;
    };
    return {
      print(match: LocatedMatch, document: Document<LazyValue>): void {
        begin();
        writer.write(match.result(), originsOf(match, document));
      },
      endResult(): void {
        begin();
        printer.bracket(ARRAY_END);
        isOpen = false;
      },
    };
  }
  const [results, origins]: [LazyValue[], Document<LazyValue>[]] = [[], []];
  return {
    print(match: LocatedMatch, document: Document<LazyValue>): void {
      results.push(match.result());
      origins.push(...originsOf(match, document));
    },
    endResult: () => writer.write(results.splice(0), [...new Set(origins.splice(0))]),
  };
}

/** `deploy.yaml:12:9: /spec/image = "app:1"`. */
function textPrinter(output: Output, pathsOnly: boolean, sorts: boolean): MatchPrinter {
  const { colors } = output;
  return {
    print(match: LocatedMatch, document: Document<LazyValue>): void {
      const place = escapeControls(formatPlace(placeOf(document, match.pathInDocument())));
      const pointer = match.pointer() || 'the root';
      const value = pathsOnly ? '' : ` = ${previewWithTags(sorts ? sortKeys(match.value) : match.value, Infinity)}`;
      output.write(`${colors.bold(`${place}:`)} ${escapeControls(pointer + value)}\n`);
    },
    endResult: () => {},
  };
}
