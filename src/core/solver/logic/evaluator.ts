import { isMultipleOf } from '../../validate/numbers.ts';
import { Interner } from '../../value/interner.ts';
import { compareNumbers } from '../../value/number.ts';
import { isScalar, type NumberValue, type ObjectValue, type Value } from '../../value/value.ts';
import { Patterns } from '../text/patterns.ts';
import { type Atom, type Term, type TermOf, typeOf } from './term.ts';

/** Says whether a term holds of a value. It remembers its answers, so a value must not change once it has been seen. */
export class Evaluator {
  readonly patterns = new Patterns();
  private readonly verdicts = new WeakMap<object, Map<Term, boolean>>();

  holds(term: Term, value: Value): boolean {
    switch (term.kind) {
      case 'not':
        return !this.holds(term.term, value);
      case 'all':
        return term.parts.every((part) => this.holds(part, value));
      case 'several':
        return term.parts.filter((part) => this.holds(part, value)).length > 1;
      case 'lazy':
        return this.holdsLazy(term, value);
      case 'types':
        return (typeOf(value) & term.types) !== 0;
      case 'among':
        return term.includes(value);
      default:
        return (typeOf(value) & term.on) === 0 || this.meets(term, value);
    }
  }

  private holdsLazy(term: TermOf<'lazy'>, value: Value): boolean {
    const work = (): boolean => term.clauses().every((clause) => this.holds(clause.term, value));
    if (isScalar(value)) return work();
    const verdicts = this.verdicts.get(value) ?? new Map<Term, boolean>();
    this.verdicts.set(value, verdicts);
    const verdict = verdicts.get(term) ?? work();
    verdicts.set(term, verdict);
    return verdict;
  }

  /** The value has the type that the atom is about. */
  private meets(atom: Atom, value: Value): boolean {
    const [items, members] = [value as Value[], value as ObjectValue];
    switch (atom.kind) {
      case 'bound': {
        const order = compareNumbers(value as NumberValue, atom.limit) * (atom.side === 'least' ? 1 : -1);
        return atom.exclusive ? order > 0 : order >= 0;
      }
      case 'multiple':
        return isMultipleOf(value as NumberValue, atom.of);
      case 'size': {
        const size = typeof value === 'string' ? [...value].length : (members.size ?? items.length);
        return atom.side === 'least' ? size >= atom.limit : size <= atom.limit;
      }
      case 'pattern':
        return this.patterns.test(atom.pattern, value as string);
      case 'format':
        return atom.test(value as string);
      case 'has':
        return members.has(atom.key);
      case 'member':
        return !members.has(atom.key) || this.holds(atom.value, members.get(atom.key) as Value);
      case 'members':
        return [...members].every(([key, member]) => !this.holds(atom.name, key) || this.holds(atom.value, member));
      case 'item':
        return atom.index >= items.length || this.holds(atom.value, items[atom.index]);
      case 'items':
        return items.every((item, index) => index < atom.from || this.holds(atom.value, item));
      case 'contains':
        return items.filter((item) => this.holds(atom.value, item)).length >= atom.least;
      case 'unique': {
        const seen = new Interner();
        return items.every((item, index) => seen.idOf(item) === index);
      }
    }
  }
}
