// Edits files to hold what a filter makes of them.

import { type ExitCode, JsonKnifeError } from '../../../core/diagnostics/error.ts';
import { isUrl } from '../../../core/diagnostics/url.ts';
import { filterEdit } from '../../../core/edit/filter.ts';
import { formatOfName } from '../../../core/formats/detect.ts';
import { FORMAT_TABLE } from '../../../core/formats/table.ts';
import { editingFilter } from '../../../core/jq/editing.ts';
import { Halt } from '../../../core/jq/errors.ts';
import type { JqInput } from '../../../core/jq/input.ts';
import { JqError } from '../../../core/jq/program.ts';
import { toText } from '../../../core/jq/text/printer.ts';
import { isEmptyDocument } from '../../../core/patch/subject.ts';
import type { LazyValue } from '../../../core/value/value.ts';
import { note } from '../../../node/output/messages.ts';
import { terminalReporter } from '../../../node/output/reporter.ts';
import { findFiles, type WalkOptions } from '../driver.ts';
import { type EditFileOptions, editFiles } from '../rewrite.ts';
import type { Filter } from './filter.ts';

export interface JqEditOptions extends EditFileOptions {
  readonly walk: WalkOptions;
  readonly slurp: boolean;
  readonly 'allow-drop': boolean;
}

const SLURPS_EACH =
  "-s gives the documents of one file at a time; to merge another into it, write: --slurpfile other FILE '. * $other[0]'";

export async function editWithJq(
  { program, host }: Filter,
  files: readonly string[],
  options: JqEditOptions,
): Promise<ExitCode> {
  if (program.readsInputs) {
    throw new JsonKnifeError('a filter that edits a file cannot call input or inputs', {
      code: 'usage',
      hint: "-s gives it all of the file's documents, and --slurpfile those of another file",
    });
  }
  const list = await findFiles(files.length > 0 ? files : ['-'], options.walk);
  const filter = editingFilter((input: JqInput): LazyValue[] => {
    try {
      return program.outputs(input, host);
    } catch (error) {
      if (error instanceof JqError && options.slurp && files.length > 1)
        throw new JqError(error.value, error.place, SLURPS_EACH);
      if (!(error instanceof Halt)) throw error;
      const reason = error.message === undefined ? '' : `: ${toText(error.message).trimEnd()}`;
      throw new JsonKnifeError(`the filter halted${reason}`, { code: 'filter-failed', place: input.place?.([]) });
    }
  });
  const filtering = { slurp: options.slurp, allowDrop: options['allow-drop'], ...terminalReporter };
  return editFiles(list, { ...options, stream: options.slurp }, (file, path) => {
    const { name, format } = file.input;
    if (!list.isWalked && !options.slurp && (file.isStream ? file.documents : [file]).every(isEmptyDocument)) {
      note({
        message: 'there is no document, so the filter does not run',
        place: { file: name },
        hint: "to make one, pass -s and a filter that gives an array of documents, such as '[{a: 1}]'",
      });
    }
    const { framing, title } = FORMAT_TABLE[format];
    if (framing || options.from || isUrl(path) || formatOfName(path)) return filterEdit(file, filter, filtering);
    // Any text is YAML, so an error page in a pipe would pass for a string.
    throw new JsonKnifeError(`this is not JSON, but may be ${title}`, {
      code: 'syntax',
      place: { file: name, line: 1, column: 1 },
      hint: `to read it so, pass --from ${format}`,
    });
  });
}
