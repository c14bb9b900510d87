import { count, nearest } from '../diagnostics/words.ts';
import { isJsonNumber, numberFromText } from '../value/number.ts';
import type { PathCursor } from './cursor.ts';
import { isFunctionName, SIGNATURES } from './functions.ts';
import { type Call, type FilterTest, isSingular, OPERATORS, type Operand, type Segment } from './syntax.ts';

const NUMBER = /-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const WORD = /[A-Za-z]\w*/y;
const KEYWORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
/** Operators of other languages, with the hint for each. */
const FOREIGN_OPERATORS: readonly (readonly [RegExp, string])[] = [
  [/=~/y, "for a regular expression, write search(@.name, 'pattern')"],
  [/[=!]==/y, 'compare with == or !='],
  [/=(?!=)/y, 'compare with =='],
  [/and\b|&(?!&)/y, 'join tests with &&'],
  [/or\b|\|(?!\|)/y, 'join tests with ||'],
  [/n?in\b/y, 'compare with each value, and join the tests with ||'],
];

/** Parses the expression after `?`, and checks the types that RFC 9535 gives its parts. */
export class FilterParser {
  constructor(
    private readonly cursor: PathCursor,
    private readonly parseSegments: (cursor: PathCursor) => Segment[],
  ) {}

  disjunction(): FilterTest {
    return this.cursor.nested(() => this.joined('or', '||', () => this.joined('and', '&&', () => this.term())));
  }

  private joined(kind: 'and' | 'or', sign: string, read: () => FilterTest): FilterTest {
    const tests: FilterTest[] = [];
    do {
      this.cursor.skipBlank();
      tests.push(read());
      this.cursor.skipBlank();
      this.refuseForeignOperator();
    } while (this.cursor.take(sign));
    return tests.length === 1 ? tests[0] : { kind, tests };
  }

  private term(): FilterTest {
    const { cursor } = this;
    const isNegated = cursor.take('!');
    cursor.skipBlank();
    if (cursor.take('(')) {
      const test = this.disjunction();
      if (!cursor.take(')')) throw cursor.expected('")"');
      return isNegated ? { kind: 'not', test } : test;
    }
    const start = cursor.offset;
    const left = this.operand();
    cursor.skipBlank();
    this.refuseForeignOperator();
    const operator = OPERATORS.find((sign) => cursor.take(sign));
    if (!operator) return isNegated ? { kind: 'not', test: this.asTest(left, start) } : this.asTest(left, start);
    if (isNegated) throw cursor.error('a comparison after "!" needs parentheses', start);
    cursor.skipBlank();
    return { kind: 'compare', operator, left: this.asValue(left, start), right: this.value() };
  }

  private refuseForeignOperator(): void {
    const start = this.cursor.offset;
    for (const [pattern, hint] of FOREIGN_OPERATORS) {
      const found = this.cursor.match(pattern);
      if (found) throw this.cursor.error(`"${found}" is not an operator of JSONPath`, start, hint);
    }
  }

  private value(): Operand {
    const start = this.cursor.offset;
    return this.asValue(this.operand(), start);
  }

  private asValue(operand: Operand, start: number): Operand {
    if (operand.kind === 'query' && !isSingular(operand.segments)) {
      const hint = "to test any of them, nest a filter: [?@.tags[?@=='x']]";
      throw this.cursor.error('this path can select several values, where one is needed', start, hint);
    }
    if (operand.kind === 'call' && SIGNATURES[operand.name].result === 'logical') {
      throw this.cursor.error(`${operand.name}() is a test by itself, and gives no value`, start);
    }
    return operand;
  }

  private asTest(operand: Operand, start: number): FilterTest {
    if (operand.kind === 'query') return operand;
    if (operand.kind === 'call' && SIGNATURES[operand.name].result === 'logical') return operand;
    const subject = operand.kind === 'call' ? `the result of ${operand.name}()` : 'a literal';
    throw this.cursor.error(`${subject} must be compared with something`, start);
  }

  private operand(): Operand {
    const { cursor } = this;
    const start = cursor.offset;
    const absolute = cursor.take('$');
    if (absolute || cursor.take('@')) return { kind: 'query', absolute, segments: this.parseSegments(cursor) };
    const text = cursor.string();
    if (text !== undefined) return { kind: 'literal', value: text };
    const number = cursor.match(NUMBER);
    if (number !== undefined) {
      if (!isJsonNumber(number)) throw cursor.error('a number has no leading zeros', start);
      return { kind: 'literal', value: numberFromText(number) };
    }
    const word = cursor.match(WORD);
    if (word === undefined) {
      throw cursor.expected('a path or a value', cursor.next === '.' ? 'the current value is @: @.name' : undefined);
    }
    if (cursor.take('(')) return cursor.nested(() => this.call(word, start));
    const value = KEYWORDS.get(word);
    if (value !== undefined) return { kind: 'literal', value };
    const hint = `a string needs quotes that the shell keeps, as in "${word}", and a member is @.${word}`;
    throw cursor.error(`expected a path or a value, found the word ${word}`, start, hint);
  }

  private call(name: string, start: number): Call {
    const { cursor } = this;
    if (!isFunctionName(name)) {
      const known = Object.keys(SIGNATURES);
      const close = nearest(name, known);
      const hint = close ? `did you mean ${close}()?` : `the functions are ${known.join(', ')}`;
      throw cursor.error(`there is no function ${name}()`, start, hint);
    }
    const { parameters } = SIGNATURES[name];
    const usage = `${name}() takes ${count(parameters.length, 'argument')}`;
    const operands = parameters.map((type, index) => {
      cursor.skipBlank();
      if (cursor.next === ')') throw cursor.error(usage);
      if (index > 0 && !cursor.take(',')) throw cursor.expected('","');
      cursor.skipBlank();
      if (type === 'value') return this.value();
      if (!/[$@]/.test(cursor.next)) throw cursor.error(`${name}() takes a path`);
      return this.operand();
    });
    cursor.skipBlank();
    if (!cursor.take(')')) throw cursor.next === ',' ? cursor.error(usage) : cursor.expected('")"');
    return { kind: 'call', name, operands };
  }
}
