import type { ScalarStyle } from 'js-yaml';
import { type Progress, stepCounter } from '../../../diagnostics/reporter.ts';
import type { CharacterSet } from '../../../edit/escapes.ts';
import { isUnchanged, type ValueChange } from '../../../edit/plan.ts';
import type { YamlNode } from '../syntax.ts';
import { Anchors } from './anchors.ts';
import { type Block, type Collection, readBlock } from './block.ts';
import { type Habits, readHabits } from './habits.ts';

/** Where a value is written. */
export interface Place {
  readonly parent: 'root' | 'mapping' | 'sequence' | 'flow';
  /** The column of the parent's entries; in flow style, the indentation of the line. */
  readonly indent: number;
  /** A value in a like place, whose style a new one follows. */
  readonly model?: YamlNode;
  /** How the strings nearby are quoted. */
  readonly strings?: ScalarStyle;
  /** Set when the node's text comes from another place. */
  readonly moved?: boolean;
  /** Set when the node also stays where it was, and keeps its anchors there. */
  readonly copy?: boolean;
}

/** A written value, ready to be put after a key, a dash or a comma. */
export interface Piece {
  readonly kind: 'inline' | 'block-scalar' | 'block';
  /** Its anchor and tag. */
  readonly properties: string;
  /** What starts on the line of the key or dash. */
  readonly text: string;
  /** The whole lines that follow. */
  readonly lines: string;
}

export interface JobOptions {
  readonly repertoire: CharacterSet;
  /** Write no new block scalars, which can swallow the comments and blank lines that follow them. */
  readonly cautious?: boolean;
  readonly progress?: Progress;
}

/** What the functions that write one edited file share. */
export class Job {
  readonly anchors: Anchors;
  /** The aliases that no longer give what is wanted where they stand. */
  readonly expanded = new Set<YamlNode>();
  private readonly blocks = new Map<Collection, Block>();
  private readonly rootSet: ReadonlySet<YamlNode>;
  readonly habits: Habits;
  readonly step: () => void;

  constructor(
    /** Ends in a line break. */
    readonly text: string,
    readonly roots: readonly YamlNode[],
    readonly options: JobOptions,
  ) {
    this.anchors = new Anchors(text, roots);
    this.habits = readHabits(text, roots);
    this.step = stepCounter(options.progress);
    this.rootSet = new Set(roots);
  }

  block(node: Collection): Block {
    const block = this.blocks.get(node) ?? readBlock(this.text, node, this.rootSet.has(node));
    this.blocks.set(node, block);
    return block;
  }

  /** Whether a node's text can stay without a look inside. */
  canSkip(node: YamlNode, change: ValueChange): boolean {
    return !this.anchors.isLinked(node) && isUnchanged(change);
  }
}

export function spaces(count: number): string {
  return ' '.repeat(Math.max(0, count));
}

export function inlinePiece(text: string, properties = ''): Piece {
  return { kind: 'inline', properties, text, lines: '' };
}

/** The part of a piece that is on the line of its key. */
export function openingOf({ properties, text }: Piece): string {
  return properties !== '' && text !== '' ? `${properties} ${text}` : properties + text;
}

/** A node's anchor and tag, in the order that it has them. */
export function propertiesOf({ anchor, tag, start }: YamlNode, withAnchor = true, withTag = true): string {
  const parts = [withAnchor && anchor !== undefined ? `&${anchor}` : '', withTag && tag ? tag.text : ''];
  return (tag?.start === start ? parts.reverse() : parts).filter((part) => part !== '').join(' ');
}
