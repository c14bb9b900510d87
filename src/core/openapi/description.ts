import { JsonKnifeError } from '../diagnostics/error.ts';
import { openApiVersion } from '../schema/dialect.ts';
import type { SchemaGraph } from '../schema/graph.ts';
import type { SchemaLocation } from '../schema/location.ts';
import type { SchemaFile } from '../schema/node.ts';
import { childOf } from '../value/pointer.ts';
import type { Value } from '../value/value.ts';
import type { Description, DescriptionVersion, Operation } from './model.ts';
import { readPathItem } from './read-operations.ts';
import { readSecuritySchemes } from './read-security.ts';
import { readServers } from './read-servers.ts';
import { asText, attempt, DescriptionReader, once, text, withoutExtensions } from './reader.ts';

/** Like `openApiVersion`, but it tells 3.2 from 3.1, whose schemas are alike. */
export function descriptionVersion(root: Value): DescriptionVersion | undefined {
  const version = openApiVersion(root);
  return version === '3.1' && !/^3\.1(?!\d)/.test(asText(childOf(root, 'openapi')) ?? '') ? '3.2' : version;
}

export function readerOf(graph: SchemaGraph, file: SchemaFile): DescriptionReader {
  const version = descriptionVersion(file.document.value);
  if (version) return new DescriptionReader(graph, graph.locationAt(file, []), version);
  throw new JsonKnifeError('this is not an OpenAPI description: it has no "openapi" or "swagger" version', {
    code: 'invalid-input',
    place: { file: file.document.source.name },
  });
}

/** The model of a loaded file. It lists the operations and links no schema, so it is quick even for a large file. */
export function readDescription(graph: SchemaGraph, file: SchemaFile): Description {
  const reader = readerOf(graph, file);
  const { root, version } = reader;
  const unreadable: JsonKnifeError[] = [];
  const operationsOf = (kind: 'path' | 'webhook', pathItems: SchemaLocation[]): Operation[] =>
    pathItems.flatMap((pathItem) => {
      const operations = attempt(() => readPathItem(reader, pathItem, { kind, route: pathItem.key }));
      if (!(operations instanceof JsonKnifeError)) return operations;
      unreadable.push(operations);
      return [];
    });
  const securitySchemes = once(() => readSecuritySchemes(reader));
  const followed = attempt(() => reader.follow(root.child('info')));
  const info = followed instanceof JsonKnifeError ? undefined : followed;
  return {
    file,
    version,
    origin: root,
    title: info && text(info, 'title'),
    description: info && reader.prose(info),
    servers: readServers(reader, [root]),
    get securitySchemes() {
      return securitySchemes();
    },
    operations: operationsOf('path', withoutExtensions(reader.members(root.child('paths')))),
    webhooks: operationsOf('webhook', reader.members(root.child('webhooks'))),
    unreadable,
  };
}
