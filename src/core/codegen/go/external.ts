import { JsonKnifeError } from '../../diagnostics/error.ts';
import { type Annotations, placeOfNode, type SchemaNode } from '../../schema/node.ts';
import { valueAt } from '../../value/pointer.ts';
import type { Value } from '../../value/value.ts';
import { isIdentifier } from './names.ts';

/** A type that `x-go-type` names, and that is declared elsewhere. */
export interface ExternalType {
  /** What comes before the name, such as `*` or `[]`. */
  readonly modifiers: string;
  readonly name: string;
  readonly importPath?: string;
  readonly alias?: string;
}

const TYPE = /^((?:\*|\[\d*\]|map\[\w+\])*)(?:([\w.~+/-]+)(?:::\w+)?\.)?(interface\{\}|\w+)$/;
const IMPORT_PATH = /^\w[\w.~+-]*(?:\/[\w.~+-]+)*$/;

export function isImportPath(text: string): boolean {
  return IMPORT_PATH.test(text);
}

/** `nodes` are the schemas that the notes come from. */
export function externalType({ extensions }: Annotations, nodes: readonly SchemaNode[]): ExternalType | undefined {
  const written = extensions?.get('x-go-type');
  if (written === undefined) return undefined;
  const separate = extensions?.get('x-go-type-import') ?? null;
  const [, modifiers, qualifier, name = ''] = TYPE.exec(textAt(written) ?? textAt(written, 'type') ?? '') ?? [];
  const importPath = textAt(written, 'import', 'package') ?? textAt(separate, 'path') ?? qualifier;
  const alias = textAt(written, 'import', 'alias') ?? textAt(separate, 'name');
  const isLegal =
    (isIdentifier(name) || (name === 'interface{}' && importPath === undefined)) &&
    (importPath === undefined || isImportPath(importPath)) &&
    (alias === undefined || isIdentifier(alias));
  if (isLegal) return { modifiers, name, importPath, alias };
  const node = nodes.find((each) => each.extensions?.has('x-go-type')) ?? nodes[0];
  throw new JsonKnifeError('x-go-type does not name a Go type', {
    code: 'invalid-schema',
    place: node && placeOfNode(node, 'x-go-type'),
    hint: 'write "import/path.Type" or {"import": {"package": "import/path"}, "type": "Type"}, or give --ignore-xgo-type',
  });
}

function textAt(value: Value, ...path: string[]): string | undefined {
  const found = valueAt(value, path);
  return typeof found === 'string' ? found : undefined;
}
