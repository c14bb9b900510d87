import { indexJson, nextSibling } from '../formats/json/indexed.ts';
import type { JsonPrinter } from '../formats/json/printer.ts';
import { Scanner } from '../formats/json/scanner.ts';
import { OBJECT_END, WORDS_PER_TOKEN } from '../formats/json/tokens.ts';
import { escapeSegment } from '../value/pointer.ts';
import type { ChangePath } from './change.ts';
import type { TokenReplacement } from './spans.ts';

const TEMPLATES = '[{"op":"test","path":"","value":0},{"op":"replace","path":"","value":0}]';
/** Within a template, in words of the tape. */
const PATH_AT = 4 * WORDS_PER_TOKEN;
const VALUE_AT = 6 * WORDS_PER_TOKEN;
const NEEDS_NO_ESCAPE = /^[\w .-]*$/;

/** Prints the operations that replace one scalar by another straight from the tokens of the two texts. */
export class ReplacementPrinter {
  private readonly templates = indexJson(Buffer.from(TEMPLATES), new Scanner('single', true)).json;
  private readonly testTemplate = WORDS_PER_TOKEN;
  private readonly replaceTemplate = nextSibling(this.templates.tape, this.testTemplate);
  private latestParent?: ChangePath;
  private latestPointer = '';

  /** With `tests`, a `test` of the old value comes before each `replace`. */
  constructor(
    private readonly printer: JsonPrinter,
    private readonly tests: boolean,
  ) {}

  print({ path, oldJson, oldToken, json, token }: TokenReplacement): void {
    if (path.parent !== this.latestParent) {
      this.latestParent = path.parent;
      this.latestPointer = pointerText(path.parent);
    }
    const pointer = `"${this.latestPointer}/${segmentText(path.now)}"`;
    if (this.tests) this.operation(this.testTemplate, pointer, oldJson, oldToken);
    this.operation(this.replaceTemplate, pointer, json, token);
  }

  private operation(template: number, pointer: string, json: TokenReplacement['json'], token: number): void {
    const { printer, templates } = this;
    printer.tokens(templates, templates.tape, template, template + PATH_AT);
    printer.scalar(pointer);
    printer.tokens(templates, templates.tape, template + PATH_AT + WORDS_PER_TOKEN, template + VALUE_AT);
    printer.tokens(json, json.tape, token, token + WORDS_PER_TOKEN);
    printer.bracket(OBJECT_END);
  }
}

/** A pointer as it stands between the quotes of a JSON string. */
function pointerText(path: ChangePath | undefined): string {
  return path ? `${pointerText(path.parent)}/${segmentText(path.now)}` : '';
}

function segmentText(segment: string | number): string {
  if (typeof segment === 'number' || NEEDS_NO_ESCAPE.test(segment)) return String(segment);
  return JSON.stringify(escapeSegment(segment)).slice(1, -1);
}
