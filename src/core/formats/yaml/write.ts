import {
  COLLECTION_STYLE,
  DUMP_SCHEMA,
  type Node,
  present,
  SCALAR_STYLE,
  type ScalarNode,
  type ScalarStyle,
} from 'js-yaml';
import { step } from '../../diagnostics/pulse.ts';
import { ExactNumber, isArray, isScalar, type LazyValue, open, type Scalar } from '../../value/value.ts';
import { STANDARD_TAG } from './syntax.ts';

/**
 * js-yaml quotes what the 1.1 and 1.2 specifications would read as another type. Widely used readers go further:
 * they take `1,000`, `1.2.3`, `2001-1-1` or `0X1F` for numbers or dates, `:name` for a symbol, and words in any case.
 */
const MISREADABLE =
  /^(?:[-+]?[._]?\d[\d_.,:\s+\-etz]*|[-+]?0[xob][\da-f_,]*|:.*|[-+]?\.(?:inf|nan)|y|n|yes|no|on|off|true|false|null)$/i;

/** One block YAML document, ending in a line break. */
export function stringifyYaml(value: LazyValue, indent = 2): string {
  return present([{ contents: toNode(value), directives: [] }], { schema: DUMP_SCHEMA, indent, lineWidth: -1 });
}

/** The plain YAML spelling of a scalar that is not a string. */
export function plainText(value: Exclude<Scalar, string>): string {
  if (value instanceof ExactNumber) return value.yamlText ?? value.text;
  if (typeof value !== 'number' || Number.isFinite(value)) return String(value);
  if (Number.isNaN(value)) return '.nan';
  return value > 0 ? '.inf' : '-.inf';
}

function scalarNode(value: string, tag: string, style: ScalarStyle): ScalarNode {
  return { kind: 'scalar', tag, tagged: false, style, value };
}

export function stringNode(text: string): ScalarNode {
  const quoted = MISREADABLE.test(text) && !/[^ -~]/.test(text);
  return scalarNode(text, `${STANDARD_TAG}str`, quoted ? SCALAR_STYLE.SINGLE_QUOTED : SCALAR_STYLE.PLAIN);
}

/** js-yaml's syntax tree for a value. */
export function toNode(lazy: LazyValue): Node {
  step();
  const value = open(lazy);
  if (typeof value === 'string') return stringNode(value);
  if (isScalar(value)) {
    const text = plainText(value);
    return scalarNode(text, DUMP_SCHEMA.checkImplicitScalarTag(text).tagName, SCALAR_STYLE.PLAIN);
  }
  const style = COLLECTION_STYLE.BLOCK;
  if (isArray(value))
    return { kind: 'sequence', tag: `${STANDARD_TAG}seq`, tagged: false, style, items: value.map(toNode) };
  const items = Array.from(value, ([key, member]) => ({ key: stringNode(key), value: toNode(member) }));
  return { kind: 'mapping', tag: `${STANDARD_TAG}map`, tagged: false, style, items };
}
