// Advice for a filter that does not compile.

import { nearest } from '../../diagnostics/words.ts';

const SYMBOLS: Readonly<Record<string, string>> = {
  "'": 'strings take double quotes',
  '&': 'write "and" in place of &&',
  '|': 'write "or" in place of ||',
  '!': 'write "| not" after the condition',
  '?//': 'put a space between ? and //',
  '*': 'write [] in place of [*]',
  '+': 'to join two arrays, write a + b',
  ireduce: 'in jq, write reduce .[] as $item (START; UPDATE), with -s for all documents',
  style: 'a string keeps its quotes, and a new one is written like its neighbours',
  $: 'a filter starts with a dot, as in .items[0]; json-cli query takes a JSONPath',
};

/** The functions of yq and of older versions of jq, in the terms of jq 1.8. */
const OTHER_SPELLINGS: Readonly<Record<string, string>> = {
  strenv: 'env.NAME',
  env: 'env.NAME, or (env.NAME | fromyaml) for a value that is not a string',
  envsubst: 'gsub("\\\\$\\\\{(?<name>\\\\w+)}"; env[.name])',
  load: '$name[0], with --slurpfile name FILE',
  load_str: '$name, with --rawfile name FILE',
  ireduce: 'reduce .[] as $item (START; UPDATE)',
  explode: 'nothing in its place, as aliases are already resolved',
  with: 'PATH |= (UPDATE)',
  filter: 'map(select(CONDITION))',
  omit: 'del(.a, .b)',
  any_c: 'any(CONDITION)',
  all_c: 'all(CONDITION)',
  sort_keys: 'to_entries | sort_by(.key) | from_entries, or the flag -S',
  upcase: 'ascii_upcase',
  downcase: 'ascii_downcase',
  to_json: 'tojson',
  from_json: 'fromjson',
  to_yaml: 'toyaml',
  from_yaml: 'fromyaml',
  to_number: 'tonumber',
  to_string: 'tostring',
  to_csv: '@csv',
  to_tsv: '@tsv',
  to_unix: 'fromdate',
  from_unix: 'todate',
  format_datetime: 'fromdate | strftime(FORMAT)',
  tag: 'type',
  kind: 'type',
  key: 'to_entries[].key, or path(PATH)[-1]',
  parent: 'getpath(path(PATH)[:-1])',
  line: 'location(.).line',
  column: 'location(.).column',
  filename: 'input_filename',
  pivot: 'transpose',
  split_doc: '.[], with --to yaml',
  splitDoc: '.[], with --to yaml',
  document_index: '.[N], with -s',
  documentIndex: '.[N], with -s',
  di: '.[N], with -s',
  file_index: '.[N], with -s',
  fileIndex: '.[N], with -s',
  fi: '.[N], with -s',
  leaf_paths: 'paths(scalars)',
  recurse_down: 'recurse',
};

export function syntaxHint(found: string): string | undefined {
  if (/^\.\d+$/.test(found)) return `an item is written [${found.slice(1)}]`;
  return Object.hasOwn(SYMBOLS, found) ? SYMBOLS[found] : undefined;
}

/** `known` has each function as `name/arity`. */
export function unknownFunctionHint(name: string, arity: number, known: readonly string[]): string | undefined {
  if (Object.hasOwn(OTHER_SPELLINGS, name)) return `in jq, write ${OTHER_SPELLINGS[name]}`;
  const namesakes = known.filter((other) => other.startsWith(`${name}/`));
  if (namesakes.length > 0) return `did you mean ${namesakes.join(' or ')}? Arguments are separated by ";"`;
  const close = nearest(name, new Set(known.map((other) => other.split('/')[0])));
  if (close) return `did you mean ${close}?`;
  return arity === 0
    ? `a member is written .${name}, or ."a-b" if it has other signs, and a string "${name}"`
    : undefined;
}

export function unknownVariableHint(name: string, known: readonly string[]): string {
  const close = nearest(name, known);
  return close ? `did you mean ${close}?` : `pass it with --arg ${name.slice(1)} VALUE, or read env.${name.slice(1)}`;
}
