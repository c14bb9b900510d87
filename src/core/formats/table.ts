// Every format, and the functions that do its work. The build defers these imports until a function is first called
// (scripts/lazy-imports.mjs), so a run on JSON loads no other format. Import nothing but functions and types here.
import type { FormatDefinition, Indentation } from './definition.ts';
import type { Format } from './document.ts';
import { editJsonFile } from './json/edit/documents.ts';
import { reformatJson } from './json/edit/layout.ts';
import { parseJson, parseJsonLazily } from './json/parse.ts';
import { jsonWriter } from './json/write.ts';
import { editSerialized, reformatSerialized } from './serialized/edit.ts';
import { parseSerialized } from './serialized/parse.ts';
import { serializedWriter } from './serialized/write.ts';
import { parseYaml, parseYamlLazily } from './yaml/parse.ts';
import { lazyYamlStream, yamlStream } from './yaml/stream.ts';
import { editYamlFile, reformatYaml } from './yaml-editor.ts';
import { yamlWriter } from './yaml-writer.ts';

const ANY_INDENT: Indentation = { least: 0, most: 16, allowsTab: true, usual: 4 };

const json: FormatDefinition = {
  title: 'JSON',
  extensions: ['json'],
  mediaTypes: /[/+]json$/,
  holds: 'one',
  writesStreams: false,
  framing: 'single',
  indentation: ANY_INDENT,
  parse: parseJson,
  parseLazily: parseJsonLazily,
  write: jsonWriter,
  edit: editJsonFile,
  reformat: reformatJson,
};

export const FORMAT_TABLE: Readonly<Record<Format, FormatDefinition>> = {
  json,
  jsonc: { ...json, extensions: ['jsonc'], mediaTypes: /\/jsonc$/ },
  jsonl: {
    ...json,
    title: 'JSON Lines',
    extensions: ['jsonl', 'ndjson'],
    mediaTypes: /\/(?:x-)?(?:ndjson|jsonl|jsonlines)$/,
    holds: 'stream',
    writesStreams: true,
    framing: 'lines',
    indentation: undefined,
  },
  yaml: {
    title: 'YAML',
    extensions: ['yaml', 'yml'],
    mediaTypes: /[/+](?:x-)?ya?ml$|^application\/vnd\.oai\.openapi$/,
    holds: 'several',
    writesStreams: true,
    indentation: { least: 2, most: 9, allowsTab: false, usual: 2, always: true },
    hasTags: true,
    parse: ({ name, bytes }, options) => parseYaml(name, bytes.toString(), options),
    parseLazily: ({ name, bytes }, options) => parseYamlLazily(name, bytes.toString(), options),
    reader: yamlStream,
    lazyReader: lazyYamlStream,
    write: yamlWriter,
    edit: editYamlFile,
    reformat: reformatYaml,
  },
  serialized: {
    title: 'PHP serialization',
    extensions: ['serialized'],
    mediaTypes: /^application\/vnd\.php\.serialized$/,
    holds: 'several',
    writesStreams: false,
    countsBytes: true,
    parse: parseSerialized,
    write: serializedWriter,
    edit: editSerialized,
    reformat: reformatSerialized,
  },
};
