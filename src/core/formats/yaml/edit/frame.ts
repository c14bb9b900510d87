// The comments around a value in block context, which outlast the value.
import {
  hasLineBreak,
  isBlank,
  leadingSpace,
  lineEnd,
  nextLineStart,
  reindentLines,
  wholeLines,
} from '../../../edit/lines.ts';
import { headerOf, isBlock, linesEnd, type Slot } from './block.ts';
import { type Job, openingOf, type Piece, type Place, spaces } from './job.ts';

export interface Frame {
  /** Between the key or dash and a value on the same line. */
  readonly space: string;
  /** The comment on that line, with the space before it. */
  readonly remark: string;
  readonly lineBreak: string;
  /** Other comments between the key and the value. */
  readonly notes: readonly string[];
  /** The comment lines under the value. */
  readonly below: string;
}

const COMMENT = /(?<![ \t])(?:^|[ \t]+|(?<=[\r\n]))#[^\r\n]*/g;

/** The comments in a stretch that holds no scalar, each with the space before it. */
export function commentsBetween(text: string, start: number, end: number): string[] {
  return text.slice(start, end).match(COMMENT) ?? [];
}

export function emptyFrame({ habits }: Job): Frame {
  return { space: ' ', remark: '', lineBreak: habits.lineBreak, notes: [], below: '' };
}

export function frameOf(job: Job, { value, indicatorEnd, end }: Slot): Frame {
  const { text } = job;
  const block = isBlock(value) ? job.block(value) : undefined;
  const opening = text.slice(indicatorEnd, block?.start ?? value.contentStart);
  const comments = commentsBetween(opening, 0, lineEnd(opening, 0));
  if (!block) {
    const isBlockScalar = value.kind === 'scalar' && value.body;
    const closed = isBlockScalar ? value.contentStart + headerOf(text, value).length : value.end;
    comments.push(...commentsBetween(text, closed, lineEnd(text, closed)));
  }
  const [remark = '', ...others] = comments;
  const notes = [...commentsBetween(opening, lineEnd(opening, 0), opening.length), ...others];
  const startsLine = value.start === value.end || hasLineBreak(text.slice(indicatorEnd, value.start));
  return {
    space: (!startsLine && /^ */.exec(opening)?.[0]) || ' ',
    remark: remark.startsWith('#') ? ` ${remark}` : remark,
    lineBreak: text.slice(lineEnd(text, indicatorEnd), nextLineStart(text, indicatorEnd)) || job.habits.lineBreak,
    notes: notes.map((note) => note.trimStart()),
    below: text.slice(block?.end ?? linesEnd(text, value), end),
  };
}

/** The frame of an entry that moves from one indentation to another. */
export function shiftFrame(frame: Frame, from: number, to: number): Frame {
  return { ...frame, space: ' ', below: reindentLines(frame.below, spaces(from), spaces(to)) };
}

export function commentLines(comments: readonly string[], indent: number, lineBreak: string): string {
  return comments.map((comment) => spaces(indent) + comment + lineBreak).join('');
}

export function commentsIn(lines: string): string[] {
  return wholeLines(lines).flatMap((line) => (isBlank(line) ? [] : [line.trim()]));
}

/** The indentation of the first line that is not empty. */
function depthOf(lines: string): number {
  return leadingSpace(lines.replace(/^[\r\n]+/, '')).length;
}

/** All that follows a key's colon or an item's dash, up to the next entry. */
export function fill(frame: Frame, piece: Piece, { parent, indent }: Place): string {
  const { remark, lineBreak, notes, below } = frame;
  const opening = openingOf(piece);
  const firstLine = (opening && frame.space + opening) + remark + lineBreak;
  if (piece.kind === 'block-scalar') {
    // A comment as far in as the scalar's lines would be one of them.
    const reaches = depthOf(below) >= depthOf(piece.lines);
    const after = reaches ? commentLines(commentsIn(below), indent, lineBreak) : below;
    return firstLine + piece.lines + commentLines(notes, indent, lineBreak) + after;
  }
  const lines = commentLines(notes, piece.lines ? depthOf(piece.lines) : indent, lineBreak) + piece.lines + below;
  const sharesLine = piece.kind === 'block' && parent === 'sequence' && firstLine === lineBreak;
  return sharesLine && leadingSpace(lines).length > indent + 1 ? lines.slice(indent + 1) : firstLine + lines;
}
