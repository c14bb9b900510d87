import { keyText } from '../members.ts';
import type { BlockEntry } from './block.ts';
import type { SourceText } from './source-text.ts';

/** Comments that are about the whole file: settings for an editor or a linter, a licence, a warning that it is generated. */
const FILE_COMMENT =
  /^#(?:!|%|cloud-config)|\$schema|yamllint|\b(?:vim?|ex):|-\*-|@format|SPDX-|copyright|\blicen[sc]ed?\b|generated|do not edit|this file/i;

/** How many of the comment lines at the top of a document are certainly about the file. */
export function headerLength(lines: readonly string[]): number {
  return lines.findLastIndex((line) => FILE_COMMENT.test(line)) + 1;
}

/**
 * A comment directly above a document's first entry may as well be about the document. It is taken to be the entry's
 * if it names the key, and probably so if other entries have comments too.
 */
export function withFileHeader([first, ...others]: readonly BlockEntry[], decode: SourceText['decode']): BlockEntry[] {
  const { loose, attached } = first.gap;
  const key = first.key && keyText(first.key)?.toLowerCase();
  const rest = attached.slice(headerLength(attached));
  const named = rest.some((line) =>
    decode(line)
      .toLowerCase()
      .split(/[^\p{L}\p{N}_-]+/u)
      .includes(key || '#'),
  );
  const belongs = named || others.some(({ gap }) => gap.attached.length > 0);
  const cut = belongs ? attached.length - rest.length : attached.length;
  const doubtful = !named && loose.every((line) => !line.includes('#'));
  const gap = { loose: [...loose, ...attached.slice(0, cut)], attached: attached.slice(cut), doubtful };
  return [{ ...first, gap }, ...others];
}
