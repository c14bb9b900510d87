import { JsonKnifeError } from '../../core/diagnostics/error.ts';
import type { Document } from '../../core/formats/document.ts';
import { type Draft, META_SCHEMA_URLS } from '../../core/schema/dialect.ts';
import type { SchemaGraph } from '../../core/schema/graph.ts';
import type { SchemaNode } from '../../core/schema/node.ts';
import { findOperation, isOpenApiFile, linkOperation } from '../../core/schema/openapi.ts';
import type { SchemaChooser } from '../../core/validate/checker.ts';
import { mentionFinder, type SchemaMention } from '../../core/validate/named-schema.ts';
import { parametersSchema, requestSchema, responseSchema } from '../../core/validate/operation.ts';
import { parsePointer } from '../../core/value/pointer.ts';
import { isArray, isObject, type Value } from '../../core/value/value.ts';
import { note } from '../../node/messages.ts';
import type { Flags, FlagValues } from './command.ts';
import { refuseTogether } from './flags.ts';
import { linkRoot, openSchema, type SchemaFlagValues } from './schema-flags.ts';

export const operationFlags = {
  operation: {
    type: 'string',
    placeholder: 'id',
    describe: 'Check against this operation of an OpenAPI file: its id, or as in "POST /pets"',
  },
  request: { type: 'boolean', describe: "The data is the operation's request body" },
  response: { type: 'string', placeholder: 'status', describe: 'The data is the body of this response' },
  parameters: { type: 'boolean', describe: "The data is an object of the operation's parameter values" },
} as const satisfies Flags;

type Values = SchemaFlagValues & FlagValues<typeof operationFlags>;

export function checkOperationFlags(flags: Values, hasSchema: boolean): void {
  refuseTogether(flags, 'request', ['response', 'parameters']);
  refuseTogether(flags, 'response', ['parameters']);
  refuseTogether(flags, 'operation', ['ptr-in-schema']);
  const hasPart = flags.request || flags.parameters || flags.response !== undefined;
  if (flags.operation === undefined) {
    if (hasPart) throw new JsonKnifeError('--request, --response and --parameters need --operation');
  } else if (!hasPart) throw new JsonKnifeError('--operation needs --request, --response <status> or --parameters');
  else if (!hasSchema) throw new JsonKnifeError('--operation needs an OpenAPI file as the schema');
}

/** The schema that the command line names. */
export async function givenSchema(graph: SchemaGraph, location: string, flags: Values): Promise<SchemaNode> {
  const file = await openSchema(graph, location, flags);
  if (flags.operation === undefined) return linkRoot(graph, file, flags, 'or an operation with --operation');
  if (!isOpenApiFile(file)) {
    throw new JsonKnifeError('--operation needs an OpenAPI file, but this has no "openapi" or "swagger" version', {
      place: { file: file.document.source.name },
    });
  }
  const operation = await linkOperation(graph, file, await findOperation(graph, file, flags.operation));
  if (flags.response !== undefined) return responseSchema(operation, flags.response);
  return flags.request ? requestSchema(operation) : parametersSchema(operation);
}

/** The schemas that documents name for themselves, each read and linked once. */
export function namedSchemas(graph: SchemaGraph, flags: SchemaFlagValues): SchemaChooser {
  const known = new Map<string, Promise<SchemaNode>>();
  const load = async ({ location, fragment, place }: SchemaMention): Promise<SchemaNode> => {
    const file = await openSchema(graph, location, flags).catch((error) => {
      if (!(error instanceof JsonKnifeError) || error.place?.line !== undefined) throw error;
      throw new JsonKnifeError(`cannot use the schema ${location}: ${error.message}`, {
        place: place(),
        hint: error.hint,
      });
    });
    return fragment === '' ? linkRoot(graph, file, flags) : graph.link(file, parsePointer(`#${fragment}`));
  };
  return (input) => {
    const findMention = mentionFinder(input);
    let noted = false;
    return async (document) => {
      const mention = findMention(document);
      if (mention) {
        const key = `${mention.location}#${mention.fragment}`;
        if (!known.has(key)) known.set(key, load(mention));
        return known.get(key) as Promise<SchemaNode>;
      }
      refuseSchemaEdits(flags, input.name);
      const draft = flags.draft ?? likelyDraft(document);
      const message = `no schema is given or named, so this is checked as a JSON Schema (draft ${draft})`;
      if (!noted) note({ message, place: { file: input.name } });
      noted = true;
      return graph.link(await graph.open(META_SCHEMA_URLS[draft]));
    };
  };
}

/** Ignoring these would report a success where a list has taken the schema's name for one of its values. */
function refuseSchemaEdits(flags: SchemaFlagValues, file: string): void {
  const name = (['ptr-in-schema', 'patches'] as const).find((list) => flags[list]?.length);
  if (!name) return;
  throw new JsonKnifeError(`--${name} needs a schema, but none is given or named`, {
    place: { file },
    hint: `write --${name} after the data and the schema`,
  });
}

/** Draft 7, unless the schema has draft 4's true or false for an exclusive bound. */
function likelyDraft({ value }: Document): Draft {
  const hasFlag = (part: Value): boolean => {
    if (!isObject(part)) return isArray(part) && part.some(hasFlag);
    return [...part].some(
      ([key, member]) => (/^exclusiveM(?:in|ax)imum$/.test(key) && typeof member === 'boolean') || hasFlag(member),
    );
  };
  return hasFlag(value) ? '4' : '7';
}
