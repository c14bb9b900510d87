import type { SchemaNode } from '../schema/node.ts';
import type { PatternMatcher } from '../schema/patterns.ts';
import { schemaForIndex, schemasForKey } from '../schema/walk.ts';
import type { Plain } from '../value/plain.ts';
import { has } from './assertions.ts';
import { type Passes, unevaluatedIndexes, unevaluatedKeys } from './evaluated.ts';
import { isPlainObject } from './projection.ts';

interface Interpreter {
  applies(node: SchemaNode): unknown;
  holds(node: SchemaNode, data: Plain, passes: Passes, patterns: PatternMatcher): boolean;
}

/** The applicators, interpreted. They serve seldom used nodes, and whatever does not suit ajv. */
export const APPLICATORS = {
  ref: {
    applies: ({ ref }) => ref,
    holds: ({ ref }, data, passes) => !ref || passes(ref, data),
  },
  members: {
    applies: (node) => node.properties ?? node.patternProperties ?? node.additionalProperties,
    holds(node, data, passes, patterns) {
      if (!isPlainObject(data)) return true;
      for (const key of Object.keys(data)) {
        for (const schema of schemasForKey(node, key, patterns)) if (!passes(schema, data[key])) return false;
      }
      return true;
    },
  },
  propertyNames: {
    applies: ({ propertyNames }) => propertyNames,
    holds: ({ propertyNames }, data, passes) =>
      !propertyNames || !isPlainObject(data) || Object.keys(data).every((key) => passes(propertyNames, key)),
  },
  items: {
    applies: (node) => node.prefixItems ?? node.items,
    holds(node, data, passes) {
      if (!Array.isArray(data)) return true;
      for (let index = 0; index < data.length; index++) {
        const schema = schemaForIndex(node, index);
        if (schema && !passes(schema, data[index])) return false;
      }
      return true;
    },
  },
  contains: {
    applies: ({ contains }) => contains,
    holds({ contains, minContains = 1, maxContains = Infinity }, data, passes) {
      if (!contains || !Array.isArray(data)) return true;
      const found = data.filter((item) => passes(contains, item)).length;
      return found >= minContains && found <= maxContains;
    },
  },
  allOf: {
    applies: ({ allOf }) => allOf,
    holds({ allOf = [] }, data, passes) {
      for (const part of allOf) if (!passes(part, data)) return false;
      return true;
    },
  },
  anyOf: {
    applies: ({ anyOf }) => anyOf,
    holds({ anyOf = [] }, data, passes) {
      for (const branch of anyOf) if (passes(branch, data)) return true;
      return false;
    },
  },
  oneOf: {
    applies: ({ oneOf }) => oneOf,
    holds({ oneOf = [] }, data, passes) {
      let matching = 0;
      for (const branch of oneOf) if (passes(branch, data) && ++matching > 1) return false;
      return matching === 1;
    },
  },
  not: {
    applies: ({ not }) => not,
    holds: ({ not }, data, passes) => !not || !passes(not, data),
  },
  if: {
    applies: (node) => node.if && (node.ifTrue ?? node.ifFalse),
    holds(node, data, passes) {
      const branch = node.if && (passes(node.if, data) ? node.ifTrue : node.ifFalse);
      return !branch || passes(branch, data);
    },
  },
  dependentSchemas: {
    applies: ({ dependentSchemas }) => dependentSchemas,
    holds: ({ dependentSchemas = [] }, data, passes) =>
      [...dependentSchemas].every(([key, schema]) => !has(data, key) || passes(schema, data)),
  },
  unevaluated: {
    applies: (node) => node.unevaluatedProperties ?? node.unevaluatedItems,
    holds(node, data, passes, patterns) {
      const { unevaluatedProperties: forKeys, unevaluatedItems: forItems } = node;
      if (Array.isArray(data)) {
        return !forItems || unevaluatedIndexes(node, data, passes).every((index) => passes(forItems, data[index]));
      }
      return (
        !forKeys ||
        !isPlainObject(data) ||
        unevaluatedKeys(node, data, passes, patterns).every((key) => passes(forKeys, data[key]))
      );
    },
  },
} satisfies Record<string, Interpreter>;

export type Applicator = keyof typeof APPLICATORS;

const NAMES = Object.keys(APPLICATORS) as Applicator[];

export function applicatorsOf(node: SchemaNode): Applicator[] {
  return NAMES.filter((name) => APPLICATORS[name].applies(node));
}
