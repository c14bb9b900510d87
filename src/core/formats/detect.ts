import type { Bytes } from '../platform/platform.ts';
import { FORMATS, type Format } from './document.ts';
import type { Framing } from './json/grammar.ts';
import { indexJson } from './json/indexed.ts';
import { Scanner } from './json/scanner.ts';
import { JsonSyntaxError } from './json/syntax-error.ts';

/**
 * Each format's file extensions, and a pattern for its media types in lower case and without parameters. They stand
 * apart from the table of formats, so that a bundle which only reads names need not hold every reader and editor.
 */
const NAMES: Readonly<Record<Format, { readonly extensions: readonly string[]; readonly mediaTypes: RegExp }>> = {
  json: { extensions: ['json'], mediaTypes: /[/+]json$/ },
  jsonc: { extensions: ['jsonc'], mediaTypes: /\/jsonc$/ },
  jsonl: { extensions: ['jsonl', 'ndjson'], mediaTypes: /\/(?:x-)?(?:ndjson|jsonl|jsonlines)$/ },
  json5: { extensions: ['json5'], mediaTypes: /\/json5$/ },
  yaml: { extensions: ['yaml', 'yml'], mediaTypes: /[/+](?:x-)?ya?ml$|^application\/vnd\.oai\.openapi$/ },
  toml: { extensions: ['toml'], mediaTypes: /[/+](?:x-)?toml$/ },
  csv: { extensions: ['csv'], mediaTypes: /\/csv$/ },
  tsv: { extensions: ['tsv'], mediaTypes: /\/tab-separated-values$/ },
  serialized: { extensions: ['serialized'], mediaTypes: /^application\/vnd\.php\.serialized$/ },
};

/** The format that a file's extension names, looking through `.gz`. */
export function formatOfName(name: string): Format | undefined {
  const extension = /\.(\w+?)(?:\.gz)?$/i.exec(name)?.[1].toLowerCase() ?? '';
  return FORMATS.find((format) => NAMES[format].extensions.includes(extension));
}

/** A file's name without the extension of its format, or as it is if it has none. */
export function withoutFormatExtension(name: string): string {
  return formatOfName(name) === undefined ? name : name.replace(/\.\w+?(?:\.gz)?$/i, '');
}

/** The format that a `Content-Type` names. */
export function formatOfMediaType(contentType: string | undefined): Format | undefined {
  if (contentType === undefined) return undefined;
  const type = contentType.split(';')[0].trim().toLowerCase();
  return FORMATS.find((format) => NAMES[format].mediaTypes.test(type));
}

const SERIALIZED_START = /^(?:N;|b:[01];|i:[-+]?\d+;|d:[-+.\dEeINFA]+;|[sOCE]:\d+:"|a:\d+:\{)/;

const BLANK = /^[ \t\r\n]*/;
/** A bracket or a comment. A YAML key may start with a slash too, as in `/*.js: x`. */
const JSON_START = /^(?:[[{]|\/[/*](?!\S*:(?!\S)))/;
const INDENTED_DOCUMENT = /^[[{]\r?\n[ \t]/m;

/** The format of a text that starts with `head`; `whole` says that it also ends there. Undefined for blank text. */
export function formatOfContent(head: Bytes, whole: boolean): Format | undefined {
  const all = head.toString('latin1');
  const text = all.replace(BLANK, '');
  if (text === '') return whole ? undefined : 'json';
  if (SERIALIZED_START.test(text)) return 'serialized';
  // The YAML reader names templates such as Helm's.
  if (/^\{[{%]/.test(text)) return 'yaml';
  const lineLength = text.search(/[\r\n]|$/);
  if (JSON_START.test(text)) {
    const rest = text.slice(lineLength);
    const mayBeLines = rest.replace(BLANK, '') !== '' && !INDENTED_DOCUMENT.test(rest);
    return mayBeLines && isJson(head.subarray(0, all.length - text.length + lineLength), 'single') ? 'jsonl' : 'json';
  }
  // Numbers on two lines would be the one YAML string "1 2", so JSON has the first try at scalars.
  if (whole && isJson(head, 'single')) return 'json';
  if (!whole && lineLength === text.length) return text.startsWith('"') ? 'json' : 'yaml';
  const wholeLines = whole ? head : head.subarray(0, Math.max(all.lastIndexOf('\n'), all.lastIndexOf('\r')));
  return isJson(wholeLines, 'lines') ? 'jsonl' : 'yaml';
}

function isJson(bytes: Bytes, framing: Framing): boolean {
  try {
    indexJson(bytes, new Scanner(framing, false));
    return true;
  } catch (error) {
    if (error instanceof JsonSyntaxError) return false;
    throw error;
  }
}
