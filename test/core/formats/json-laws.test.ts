import fc from 'fast-check';
import { load, YAML11_SCHEMA } from 'js-yaml';
import sourceMap from 'json-source-map';
import { describe, expect, it } from 'vitest';
import { formatPlace, JsonKnifeError } from '../../../src/core/diagnostics/error.ts';
import { layoutAt, notFoundIn } from '../../../src/core/formats/document.ts';
import { Finder } from '../../../src/core/formats/json/finder.ts';
import { linesOf } from '../../../src/core/formats/json/lines.ts';
import { parseJson } from '../../../src/core/formats/json/parse.ts';
import { JsonPrinter } from '../../../src/core/formats/json/printer.ts';
import { JsonStream } from '../../../src/core/formats/json/stream.ts';
import { stringify } from '../../../src/core/formats/json/write.ts';
import { memberRangesListener, memberRangesOf, walkLayout } from '../../../src/core/formats/positions.ts';
import { parseSerialized } from '../../../src/core/formats/serialized/parse.ts';
import { serialize } from '../../../src/core/formats/serialized/write.ts';
import { parseYaml } from '../../../src/core/formats/yaml/parse.ts';
import { parsePointer, valueAt } from '../../../src/core/value/pointer.ts';
import { converted, strayByteConversion, utf8Conversion } from '../../../src/node/input/decode.ts';
import { lineBlocks } from '../../../src/node/input/line-blocks.ts';
import { jsonText } from '../../support/arbitraries.ts';
import { holds, json, jsonDocument, QUIET } from '../../support/values.ts';
import { stringifyYaml } from './yaml/printed.ts';

const chunkSizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1, maxLength: 6 });

function cut(bytes, sizes) {
  const chunks = [];
  for (let at = 0; at < bytes.length; at += chunks.at(-1).length)
    chunks.push(bytes.subarray(at, at + sizes[chunks.length % sizes.length]));
  return chunks;
}

function stream(text, sizes, listener, framing = 'single', options = QUIET) {
  const scanner = new JsonStream('test.json', framing, options, listener);
  for (const chunk of cut(Buffer.from(text), sizes)) scanner.push(chunk);
  scanner.end();
}

function streamed(text, sizes, indent, framing, options) {
  let printed = '';
  const printer = new JsonPrinter((bytes) => {
    printed += bytes;
  }, indent);
  stream(text, sizes, (window, tape, length) => printer.tokens(window, tape, 0, length), framing, options);
  printer.flush();
  return printed;
}

/** A result, or the place of the failure. */
function outcome(action) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof JsonKnifeError)) throw error;
    return { failsAt: formatPlace(error.place) };
  }
}

const PIECES = [...'{}[],:"\\/*-+.eE01u \n\rtx', '\0', 'é', '//', '/* a\nb */', 'true', '\\u12', '\u00a0'];
const mutatedText = fc
  .tuple(
    jsonText(),
    fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom('', ...PIECES)), { minLength: 1, maxLength: 3 }),
  )
  .map(([text, edits]) =>
    edits.reduce((all, [at, drop, piece]) => all.toSpliced(at % (all.length + 1), drop, piece), [...text]).join(''),
  );

describe('each format gives back what was written', () => {
  it('JSON, compact or indented', () => {
    holds(300, jsonText(), fc.constantFrom('', '  ', '\t'), (text, indent) => {
      const written = stringify(json(text), indent);
      expect(JSON.parse(written)).toEqual(JSON.parse(text));
      expect(stringify(json(written))).toBe(stringify(json(text)));
    });
  });

  it('JSON numbers, digit for digit', () => {
    holds(3000, fc.stringMatching(/^-?(0|[1-9]\d{0,16})(\.0{0,7}\d{1,12})?(e-?\d)?$/), (text) => {
      expect(stringify(json(text))).toBe(text);
    });
  });

  it('YAML', () => {
    holds(600, jsonText(), fc.integer({ min: 2, max: 5 }), (text, indent) => {
      const [{ value }] = parseYaml('test.yaml', stringifyYaml(json(text), { indent }), QUIET);
      // A float with an exponent gains the point and the sign that YAML 1.1 needs.
      const bare = (written) => written.replace(/(?:\.0)?([eE])\+?(?=[-\d])/g, '$1');
      expect(bare(stringify(value))).toBe(bare(stringify(json(text))));
    });
  });

  it('YAML strings, also to a YAML 1.1 reader', () => {
    const word = fc.oneof(
      fc.string({ unit: fc.constantFrom(...'0189_.:-+exob'), maxLength: 6 }),
      fc.mixedCase(fc.constantFrom('yes', 'n', 'off', 'null', '.inf')),
    );
    holds(600, word, (text) => {
      expect(load(stringifyYaml([text]), { schema: YAML11_SCHEMA })).toEqual([text]);
    });
  });

  it('PHP serialization', () => {
    holds(300, jsonText({ hugeNumbers: false }), (text) => {
      const [{ value }] = parseSerialized(
        { name: 'test.serialized', bytes: Buffer.from(serialize(json(text))) },
        QUIET,
      );
      expect(stringify(value)).toBe(stringify(json(text)));
    });
  });
});

describe('streaming and tree paths agree wherever a chunk ends', () => {
  it('on the output, and on the place of an error', () => {
    const framings = fc.constantFrom('single', 'lines', 'sequence');
    holds(
      2000,
      fc.oneof(jsonText(), mutatedText),
      chunkSizes,
      fc.constantFrom('', '   '),
      framings,
      (text, sizes, indent, framing) => {
        let repeatsKey = false;
        const options = {
          warn: () => {
            repeatsKey = true;
          },
        };
        const tree = outcome(() =>
          parseJson({ name: 'test.json', bytes: Buffer.from(text), framing }, options)
            .map(({ value }) => stringify(value, indent))
            .join('\n'),
        );
        fc.pre(!repeatsKey);
        expect(outcome(() => streamed(text, sizes, indent, framing))).toEqual(tree);
      },
    );
  });

  it('on where a pointer leads, or stops', () => {
    holds(
      800,
      jsonText(),
      chunkSizes,
      fc.nat(),
      fc.constantFrom([], [], ['0'], ['9', 'x']),
      (text, sizes, pick, extra) => {
        const document = jsonDocument(text);
        const pointers = [];
        walkLayout(document.layout(), '', (pointer) => pointers.push(pointer));
        const path = [...parsePointer(pointers[pick % pointers.length]), ...extra];
        const explained = ({ message, place, hint }) => ({ message, place, hint });
        const results = [];
        const finder = new Finder(
          path,
          QUIET,
          memberRangesListener(
            (found) => results.push(found),
            (miss) => results.push(explained(miss())),
          ),
        );
        stream(text, sizes, (window, tape, length) => finder.listen(window, tape, length));
        const exists = valueAt(document.value, path) !== undefined;
        expect(results).toEqual([
          exists ? memberRangesOf(document.source, layoutAt(document, path)) : explained(notFoundIn(document, path)),
        ]);
      },
    );
  });

  const seeded = { seed: 7, numRuns: 200 };
  async function* chunksOf(bytes, sizes) {
    yield* cut(bytes, sizes);
  }
  async function collect(chunks) {
    let text = '';
    for await (const chunk of chunks) text += chunk;
    return text;
  }

  it('on decoded text', async () => {
    const encoders = {
      'utf-16le': (text) => Buffer.from(text, 'utf16le'),
      'utf-16be': (text) => Buffer.from(text, 'utf16le').swap16(),
      'utf-32le': (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer),
    };
    const property = fc.asyncProperty(
      jsonText(),
      chunkSizes,
      fc.constantFrom(...Object.keys(encoders)),
      async (text, sizes, name) => {
        const encoding = { name, markLength: 0 };
        expect(await collect(converted(chunksOf(encoders[name](text), sizes), utf8Conversion(encoding, 'test')))).toBe(
          text,
        );
      },
    );
    await fc.assert(property, seeded);
  });

  it('on legacy bytes and the place of their warning', async () => {
    const bytes = fc
      .array(fc.constantFrom(0x41, 0x0a, 0x0d, 0xc3, 0xa9, 0xe2, 0x82, 0xac, 0x80, 0xf0), { maxLength: 20 })
      .map(Buffer.from);
    const read = async (content, sizes) => {
      const places = [];
      const encoding = { name: 'utf-8', markLength: 0 };
      const input = { name: 'test', format: 'json', encoding, options: { warn: ({ place }) => places.push(place) } };
      const chunks = converted(chunksOf(content, sizes), utf8Conversion(encoding, 'test'));
      return [await collect(converted(chunks, strayByteConversion(input, false))), places];
    };
    await fc.assert(
      fc.asyncProperty(bytes, chunkSizes, async (content, sizes) => {
        expect(await read(content, sizes)).toEqual(await read(content, [100]));
      }),
      seeded,
    );
  });

  it('on lines', async () => {
    const texts = fc.string({ unit: fc.constantFrom('a', '\n', '\r'), maxLength: 20 });
    await fc.assert(
      fc.asyncProperty(texts, chunkSizes, async (text, sizes) => {
        const found = [];
        const chunks = chunksOf(Buffer.from(`${text}z`), sizes);
        for await (const block of lineBlocks({ chunks }, () => 4)) found.push(...linesOf(block));
        expect(found).toEqual(`${text}z`.split(/\r\n?|\n/));
      }),
      seeded,
    );
  });
});

it('under --strict the scanner accepts just what JSON.parse does, repeated keys aside', () => {
  holds(4000, mutatedText, (text) => {
    const read = (parse) => {
      try {
        return { value: parse() };
      } catch (error) {
        fc.pre(!error.message.includes('is repeated'));
        return 'refused';
      }
    };
    const ours = () =>
      stringify(parseJson({ name: 'test.json', bytes: Buffer.from(text) }, { ...QUIET, strict: true })[0].value);
    const accepted = read(ours);
    expect(accepted === 'refused' ? accepted : { value: JSON.parse(accepted.value) }).toEqual(
      read(() => JSON.parse(text)),
    );
  });
});

it('positions agree with json-source-map', () => {
  holds(400, jsonText(), (text) => {
    // It counts UTF-16 units and widens tabs, so only its offsets are taken and turned into characters here.
    const at = ({ pos }) => {
      const lines = text.slice(0, pos).split(/\r\n?|\n/);
      return { line: lines.length, column: [...lines.at(-1)].length + 1 };
    };
    const expected = Object.entries(sourceMap.parse(text).pointers).map(
      ([pointer, { key, keyEnd, value, valueEnd }]) => [
        pointer,
        { key: key && { start: at(key), end: at(keyEnd) }, value: { start: at(value), end: at(valueEnd) } },
      ],
    );
    const document = jsonDocument(text);
    const found = [];
    walkLayout(document.layout(), '', (pointer, layout) =>
      found.push([pointer, memberRangesOf(document.source, layout)]),
    );
    expect(found).toEqual(expected);
  });
});
