import { linesOf } from '../../formats/json/lines.ts';
import { parsePlain } from '../../formats/json/plain.ts';
import { QUOTE } from '../../platform/ascii.ts';
import { Bytes } from '../../platform/platform.ts';
import type { SchemaNode } from '../../schema/node.ts';
import type { Plain } from '../../value/plain.ts';
import type { Validator } from '../validator.ts';
import { addLayout, type LineTemplate, lineTemplate, type SeenLayout } from './line-template.ts';
import { PASSES, screenText, screenTexts } from './texts.ts';

/** A template is made once this many valid lines have done without, and again each time that number doubles. */
const MISSES_BEFORE_TEMPLATE = 256;
const SAMPLED_LINES = 32;
/** A line this long could exhaust the stack of a regular expression. */
const MAX_BLOCK_BYTES = 2 ** 20;

/** A decimal with fewer characters than this always survives a double. */
const SHORT_NUMBER = /^-?[\d.]{1,15}$/;
const NOT_PLAIN_ASCII = /[\\\x80-\xff]/;

/** Gives the verdicts of `screenTexts` on blocks of JSON Lines, faster once it has learnt their layout. */
export class LineScreener {
  /** The share of the latest block's lines that the template passed. */
  templateShare = 0;
  private readonly seen: SeenLayout = {};
  private template?: LineTemplate;
  private isTemplateUsed = false;
  private misses = 0;

  constructor(
    private readonly validator: Validator,
    private readonly readings: readonly SchemaNode[],
    private allowedMisses = MISSES_BEFORE_TEMPLATE,
  ) {}

  /** The block is valid UTF-8, and ends where a line does. */
  screen(block: Uint8Array): Uint8Array {
    const { template, validator } = this;
    const bytes = Bytes.from(block.buffer, block.byteOffset, block.length);
    const { verdicts, missed } =
      template && this.isTemplateUsed && bytes.length < MAX_BLOCK_BYTES
        ? validator.patterns.batchOnDemand(() => this.withTemplate(bytes, template))
        : this.withoutTemplate(bytes);
    this.templateShare = this.isTemplateUsed ? 1 - missed.length / verdicts.length : 0;
    // A failed match costs time, so a template that fits few lines rests until it has learnt more.
    this.isTemplateUsed = this.templateShare > 0.25;
    this.misses += missed.length;
    if (this.misses >= this.allowedMisses && this.readings.length === 1) this.learn(missed);
    return verdicts;
  }

  private withoutTemplate(bytes: Bytes): { verdicts: Uint8Array; missed: string[] } {
    const lines = linesOf(bytes);
    const verdicts = screenTexts(this.validator, this.readings, lines);
    return { verdicts, missed: lines.filter((_, at) => verdicts[at] === PASSES) };
  }

  /** `missed` are the valid lines that the template did not pass. */
  private withTemplate(bytes: Bytes, { expression, groups }: LineTemplate): { verdicts: Uint8Array; missed: string[] } {
    const text = bytes.toString('latin1');
    const lineEnd = /\r\n?|\n|$/g;
    const [verdicts, missed] = [[] as number[], [] as string[]];
    for (let start = 0; start < text.length; ) {
      expression.lastIndex = start;
      const match = expression.exec(text);
      if (match && this.groupsPass(match, groups)) {
        verdicts.push(PASSES);
        start = expression.lastIndex;
        continue;
      }
      lineEnd.lastIndex = start;
      const line = bytes.toString('utf8', start, lineEnd.exec(text)?.index);
      const verdict = screenText(this.validator, this.readings, line);
      verdicts.push(verdict);
      if (verdict === PASSES) missed.push(line);
      start = lineEnd.lastIndex;
    }
    return { verdicts: new Uint8Array(verdicts), missed };
  }

  private groupsPass(match: RegExpExecArray, groups: LineTemplate['groups']): boolean {
    for (let group = 0; group < groups.length; group++) {
      const text: string | undefined = match[group + 1];
      if (text === undefined) continue;
      const data = capturedValue(text);
      if (data === undefined) return false;
      for (const schema of groups[group]) if (!this.validator.acceptsPlain(schema, data)) return false;
    }
    return true;
  }

  private learn(valid: readonly string[]): void {
    const step = Math.ceil(valid.length / SAMPLED_LINES);
    for (let at = 0; at < valid.length; at += step) addLayout(this.seen, parsePlain(valid[at]) as Plain);
    this.template = lineTemplate(this.readings[0], this.seen, this.validator.patterns);
    this.isTemplateUsed = this.template !== undefined;
    this.allowedMisses = 2 * this.misses;
  }
}

function capturedValue(text: string): Plain | undefined {
  if (text.charCodeAt(0) !== QUOTE && SHORT_NUMBER.test(text)) return Number(text);
  if (NOT_PLAIN_ASCII.test(text)) return parsePlain(Bytes.from(text, 'latin1').toString());
  return text.charCodeAt(0) === QUOTE ? text.slice(1, -1) : parsePlain(text);
}
