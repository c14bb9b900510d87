import type { SchemaNode } from '../../schema/node.ts';
import { localNotes, mergeNotes } from '../model/notes.ts';
import type { Type } from '../model/types.ts';
import { DEFAULT_PREFIXES, keyWords, stemOf, titleWords } from './candidates.ts';
import type { Declaration, Unit } from './module.ts';
import type { Layout } from './placement.ts';
import { Scope, tally } from './scope.ts';
import { splitWords, type Words, wordsOf } from './words.ts';

/** A declaration that has no name yet. */
export type Request = Omit<Declaration, 'name' | 'notes'>;

/** Names grow with nesting, and end up as file names. Past this many words the middle ones go. */
const MAX_WORDS = 12;

/** Settles the names of one unit: roots first, then definitions, then inline types from the outside in. */
export class Namer {
  readonly scope: Scope;
  private readonly reserved: Scope;
  private readonly wordsByType = new Map<Type, Words>();
  /** How many requests could use each name, so that none wins a contested one by coming first. */
  private demand = new Map<string, number>();

  constructor(
    private readonly unit: Unit,
    private readonly layout: Layout,
  ) {
    const reserved = [...(unit.rules.reserved ?? [])];
    this.scope = new Scope(reserved, unit.rules.ignoreCase);
    this.reserved = new Scope(reserved, unit.rules.ignoreCase);
  }

  declare(requests: readonly Request[]): Declaration[] {
    const names = new Map<Request, string>();
    const ranks = [0, 1, 2].map((rank) => requests.filter((request) => this.rankOf(request) === rank));
    for (const peers of ranks) {
      const wishes = peers.map((request) => this.wishesOf(request));
      this.demand = tally(wishes.flatMap((list) => [...new Set(list.map((words) => this.folded(words)))]));
      for (const [index, request] of peers.entries()) names.set(request, this.settle(request, wishes[index]));
    }
    return requests.map((request) => {
      const own = request.node ? localNotes([request.node]) : {};
      const notes = request.isAlias ? own : mergeNotes([own, request.type.notes]);
      return { ...request, name: names.get(request) as string, notes };
    });
  }

  private rankOf({ node, isRoot }: Request): number {
    if (!node) return 2;
    return isRoot && (node.origin.path.length === 0 || this.unit.rootName !== undefined) ? 0 : 1;
  }

  /** The names that do not depend on a parent's, best first. */
  private wishesOf(request: Request): Words[] {
    const { rules, rootName } = this.unit;
    const { node, type, isAlias } = request;
    if (!node) return this.inlineWishes(type);
    const key = this.keyOf(node);
    const { title } = isAlias ? node : localNotes([node]);
    if (this.rankOf(request) === 0) {
      const given = rootName ?? rules.defaultRootName;
      return given === undefined ? [splitWords(title ?? ''), key].filter(({ length }) => length > 0) : [wordsOf(given)];
    }
    const titled = node.baseOf ? undefined : titleWords(title, key);
    if (!titled) return [key];
    return rules.prefer === 'title' ? [titled, key] : [key, titled];
  }

  private inlineWishes(type: Type): Words[] {
    const { role, words, parent } = this.layout.placements.get(type) ?? {};
    if (role === 'non-null' && parent && !parent.definition) return this.inlineWishes(parent);
    if (this.unit.rules.prefer === 'path' && role !== 'variant') return [];
    const titled = titleWords(type.notes.title, words);
    if (this.unit.rules.prefer === 'path') return titled ? [[...this.parentWords(type), ...titled]] : [];
    return [...(titled ? [titled] : []), ...(role === 'property' && words ? [words] : [])];
  }

  private settle(request: Request, wishes: readonly Words[]): string {
    const { rootName, rules } = this.unit;
    const isFree = (words: Words): boolean => !this.scope.has(this.spell(words));
    const uncontested = wishes.filter((words) => this.demand.get(this.folded(words)) === 1);
    const fallbacks = this.fallbacksOf(request, wishes);
    const words = [...uncontested, ...fallbacks].find(isFree) ?? fallbacks[0];
    if (!request.isAlias) this.wordsByType.set(request.type, words);
    const isGiven = rootName !== undefined && this.rankOf(request) === 0 && rules.isLegal?.(rootName);
    return this.scope.claim(...(isGiven ? [rootName] : []), this.spell(words));
  }

  /** Names that serve when the wishes are contested. The first takes a number if all are gone. */
  private fallbacksOf(request: Request, wishes: readonly Words[]): Words[] {
    const { node, type } = request;
    if (!node) return [this.pathWords(type)];
    if (this.rankOf(request) === 0 && wishes.length === 1) return [...wishes];
    const key = this.keyOf(node);
    const isElsewhere = node.origin.path.length > 0 && node.origin.file !== this.unit.model.files[0];
    return isElsewhere ? [key, [...wordsOf(stemOf(node.origin.file)), ...key]] : [key];
  }

  private pathWords(type: Type): Words {
    const known = this.wordsByType.get(type);
    if (known) return known;
    const placement = this.layout.placements.get(type);
    if (!placement) return type.definition ? this.keyOf(type.definition) : ['type'];
    const isTwin = placement.role === 'non-null' && this.wordsByType.has(placement.parent);
    const words = [...this.parentWords(type), ...(isTwin ? ['value'] : placement.words)];
    return words.length > MAX_WORDS ? [...words.slice(0, 3), ...words.slice(3 - MAX_WORDS)] : words;
  }

  private parentWords(type: Type): Words {
    const { parent, role } = this.layout.placements.get(type) ?? {};
    if (!parent) return [];
    // The variants of a choice are named after the object that has it.
    const isChoice = role === 'variant' && this.layout.placements.get(parent)?.role === 'choice';
    if (isChoice) return this.parentWords(parent);
    if (this.unit.rules.prefer === 'path' || this.wordsByType.has(parent)) return this.pathWords(parent);
    // The title of a file is often long, and the properties of its root are clear enough without it.
    const above = this.layout.placements.get(parent);
    const isAtRoot = above?.role === 'property' && above.parent.definition?.origin.path.length === 0;
    return isAtRoot ? above.words : this.pathWords(parent);
  }

  private keyOf(node: SchemaNode): Words {
    return keyWords(node, this.unit.prefixes ?? DEFAULT_PREFIXES);
  }

  private spell(words: Words): string {
    const name = this.unit.rules.spell(words);
    return this.reserved.has(name) ? this.unit.rules.spell([...words, 'type']) : name;
  }

  private folded(words: Words): string {
    return this.scope.fold(this.spell(words));
  }
}
