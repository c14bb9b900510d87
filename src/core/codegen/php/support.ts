import InvalidValue from './support/InvalidValue.php?raw';
import JsonContainerRules from './support/JsonContainerRules.php?raw';
import JsonData from './support/JsonData.php?raw';
import JsonMap from './support/JsonMap.php?raw';
import JsonObject from './support/JsonObject.php?raw';
import JsonPattern from './support/JsonPattern.php?raw';
import JsonReader from './support/JsonReader.php?raw';
import JsonRule from './support/JsonRule.php?raw';
import JsonScalarRules from './support/JsonScalarRules.php?raw';
import JsonType from './support/JsonType.php?raw';
import type { PhpClass } from './unit.ts';

/** The classes that generated code builds on, each after those that it extends or uses as a trait. */
const SOURCES = {
  InvalidValue,
  JsonData,
  JsonPattern,
  JsonReader,
  JsonScalarRules,
  JsonContainerRules,
  JsonRule,
  JsonType,
  JsonObject,
  JsonMap,
};

export const SUPPORT_NAMES: readonly string[] = Object.keys(SOURCES);

export function supportClasses(namespace: string): PhpClass[] {
  return Object.entries(SOURCES).map(([name, source]) => {
    const [, body] = source.replaceAll('\r\n', '\n').split('namespace Support;\n\n');
    return { name, code: `namespace ${namespace};\n\n${body}` };
  });
}
