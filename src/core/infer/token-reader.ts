import { BracketMatcher, repeatedKeys } from '../formats/json/indexed.ts';
import { scalarAt, stringAt } from '../formats/json/scalars.ts';
import { ARRAY, ARRAY_END, ESCAPED_KEY, kindAt, OBJECT, type Tape, WORDS_PER_TOKEN } from '../formats/json/tokens.ts';
import type { Bytes } from '../platform/platform.ts';
import type { SampleStatistics } from './statistics.ts';
import { type ScannedLines, scalarType, spellsKey } from './tokens.ts';

/** Adds documents to the statistics straight from the scanner's tokens, so that no value is built. */
export class TokenReader {
  documents = 0;
  /** The first key that an object had twice. Both of its values have been counted, though only the last should be. */
  repeatedKey?: string;
  /** The open containers, outermost first, and which of them are arrays. */
  private readonly owners: SampleStatistics[] = [];
  private readonly inArray: boolean[] = [];
  /** The statistics of the value after the latest key. */
  private member: SampleStatistics;

  constructor(private readonly root: SampleStatistics) {
    this.member = root;
  }

  /** The tokens may stop anywhere in a document; the next call goes on from there. */
  read(bytes: Bytes, tape: Tape, length: number): void {
    const { owners, inArray } = this;
    for (let token = 0; token < length; token += WORDS_PER_TOKEN) {
      const kind = kindAt(tape, token);
      if (kind > ESCAPED_KEY) {
        const statistics = this.next();
        const type = scalarType(kind, bytes, tape, token);
        statistics.addType(type);
        if (statistics.wantsContent(type)) statistics.addContent(scalarAt(bytes, tape, token));
      } else if (kind > ARRAY_END) {
        const owner = owners[owners.length - 1];
        const expected = owner.expectedField();
        const isExpected = expected !== undefined && spellsKey(expected.key, bytes, tape, token);
        const key = isExpected ? expected.key : stringAt(bytes, tape, token);
        const known = isExpected ? expected : owner.fields.get(key);
        if (known && owner.hasSeen(known)) this.repeatedKey ??= key;
        this.member = isExpected ? owner.countField(expected) : owner.field(key);
      } else if (kind > ARRAY) {
        owners.pop();
        inArray.pop();
      } else {
        const statistics = this.next();
        if (kind === OBJECT) statistics.addObject();
        else statistics.addType('array');
        owners.push(statistics);
        inArray.push(kind === ARRAY);
      }
    }
  }

  private next(): SampleStatistics {
    const innermost = this.owners.length - 1;
    if (innermost >= 0) return this.inArray[innermost] ? this.owners[innermost].item() : this.member;
    this.documents++;
    return this.root;
  }
}

/** Whether an object in the lines has a key twice. Tokens cannot take back its first value, so those lines are parsed. */
export function repeatsKey({ bytes, tape, length }: ScannedLines): boolean {
  const matcher = new BracketMatcher();
  matcher.link(bytes, tape, 0, length);
  return matcher.suspects.some((opening) => repeatedKeys({ bytes, tape }, opening).length > 0);
}
