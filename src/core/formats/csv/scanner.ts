// Finds the rows and cells in UTF-8 bytes. Nothing is decoded here.
import { LINE_FEED, QUOTE, RETURN, SPACE, TAB } from '../../platform/ascii.ts';
import type { Bytes } from '../../platform/platform.ts';

/** A mistake at an offset of the bytes being scanned. */
export interface CsvMistake {
  readonly offset: number;
  readonly message: string;
  readonly hint: string;
}

/** The whole rows at the start of some bytes. */
export interface ScannedRows {
  /** Two offsets for each cell: where it starts and ends, with its quotes. */
  readonly bounds: readonly number[];
  /** Where each row's cells start in `bounds`, and then where the last row's end. */
  readonly rows: readonly number[];
  /** The offset after the last row's line break. */
  readonly end: number;
  /** What stopped the scan, if not the end of the bytes. */
  readonly mistake?: CsvMistake;
  /** The offset of the first quote that seems meant to open a cell, but is text because a space precedes it. */
  readonly lateQuote?: number;
}

const UNCLOSED = -1;

/**
 * Unless the bytes are `final`, a row that may go on after them is left out. `plainWidth` is the number of columns of
 * tab-separated text that may have no quoting: quotes do not join lines or cells that have this width as they stand.
 */
export function scanRows(bytes: Bytes, start: number, separator: number, final: boolean, plainWidth = 0): ScannedRows {
  const { length } = bytes;
  const bounds: number[] = [];
  const rows = [0];
  let end = start;
  let at = start;
  let lateQuote: number | undefined;
  while (end < length) {
    const cellStart = at;
    if (at < length && bytes[at] === QUOTE) {
      at = quotedEnd(bytes, at);
      if (!final && (at === UNCLOSED || at === length)) break;
      if (at === UNCLOSED || (at < length && !endsCell(bytes[at], separator))) {
        // Much tab-separated text is not from a spreadsheet, and has no quoting.
        if (separator !== TAB) return { bounds, rows, end, lateQuote, mistake: quoteMistake(cellStart, at) };
        at = cellStart;
      } else if (plainWidth > 0 && joinsCells(bytes, cellStart, at)) {
        const lineEnd = endOfLine(bytes, at);
        if (!final && lineEnd === length) break;
        if (linesHaveWidth(bytes, end, lineEnd, plainWidth)) at = cellStart;
      }
    } else if (at < length && bytes[at] === SPACE && separator !== TAB)
      lateQuote ??= unclosedQuote(bytes, at, separator);
    while (at < length && !endsCell(bytes[at], separator)) at++;
    bounds.push(cellStart, at);
    if (at < length && bytes[at] === separator) {
      at++;
      continue;
    }
    // A return at the very end may be the first half of a CRLF.
    if (!final && (at === length || (at === length - 1 && bytes[at] === RETURN))) break;
    if (at < length) at += bytes[at] === RETURN && at + 1 < length && bytes[at + 1] === LINE_FEED ? 2 : 1;
    rows.push(bounds.length);
    end = at;
  }
  return { bounds, rows, end, lateQuote };
}

function joinsCells(bytes: Bytes, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (endsCell(bytes[at], TAB)) return true;
  return false;
}

function endOfLine(bytes: Bytes, start: number): number {
  let at = start;
  while (at < bytes.length && !endsCell(bytes[at], LINE_FEED)) at++;
  return at;
}

/** Whether each line that is not empty has so many cells between its tabs. */
function linesHaveWidth(bytes: Bytes, start: number, end: number, width: number): boolean {
  for (let at = start; at < end; at++) {
    const lineStart = at;
    let cells = 1;
    for (; at < end && !endsCell(bytes[at], LINE_FEED); at++) if (bytes[at] === TAB) cells++;
    if (at > lineStart && cells !== width) return false;
  }
  return true;
}

/** The quote after the spaces that start a cell, if the cell ends before another closes it. */
function unclosedQuote(bytes: Bytes, start: number, separator: number): number | undefined {
  let opening = start;
  while (bytes[opening] === SPACE) opening++;
  if (bytes[opening] !== QUOTE) return undefined;
  let [at, isOpen] = [opening, false];
  for (; at < bytes.length && !endsCell(bytes[at], separator); at++) if (bytes[at] === QUOTE) isOpen = !isOpen;
  return isOpen && at < bytes.length ? opening : undefined;
}

function endsCell(byte: number, separator: number): boolean {
  return byte === separator || byte === LINE_FEED || byte === RETURN;
}

/** The offset after the quote that closes the cell at `start`. */
function quotedEnd(bytes: Bytes, start: number): number {
  const { length } = bytes;
  for (let at = start + 1; at < length; at++) {
    if (bytes[at] === QUOTE && (++at === length || bytes[at] !== QUOTE)) return at;
  }
  return UNCLOSED;
}

function quoteMistake(cellStart: number, closed: number): CsvMistake {
  const hint = 'inside a quoted cell, write a quote as ""';
  if (closed === UNCLOSED) return { offset: cellStart, message: 'this quoted cell is never closed', hint };
  return { offset: closed, message: 'text follows the closing quote of a cell', hint };
}

export function isQuoted(bytes: Bytes, start: number, end: number): boolean {
  return end - start > 1 && bytes[start] === QUOTE && quotedEnd(bytes, start) === end;
}

export function isEmptyCell(bytes: Bytes, start: number, end: number): boolean {
  return start === end || (end - start === 2 && isQuoted(bytes, start, end));
}

/** Whether the only cell of a row is nothing but unquoted spaces. */
export function isBlankLine(bytes: Bytes, start: number, end: number): boolean {
  let at = start;
  while (at < end && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
  return at === end;
}

export function cellText(bytes: Bytes, start: number, end: number): string {
  if (!isQuoted(bytes, start, end)) return bytes.toString('utf8', start, end);
  return bytes.toString('utf8', start + 1, end - 1).replaceAll('""', '"');
}
