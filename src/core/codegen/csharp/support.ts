import type { SupportPart } from '../support-code.ts';
import CORE from './support/Core.cs?raw';
import MEMBERS from './support/Members.cs?raw';
import SCALARS from './support/Scalars.cs?raw';

/** Each type of the support files, without the indentation of its namespace. An attribute goes by its short name. */
export const CSHARP_SUPPORT: readonly SupportPart[] = [CORE, MEMBERS, SCALARS].flatMap((source) => {
  const [, body] = source.replaceAll('\r\n', '\n').split('namespace Support\n{\n');
  const types = body
    .replace(/\n\}\n$/, '')
    .replace(/^ {4}/gm, '')
    .split(/\n\n(?=\/\/\/)/);
  return types.map((text) => ({
    name: /^(?:public|internal) .*? (Json\w+?)(?:Attribute)?\b/m.exec(text)?.[1] as string,
    text,
  }));
});

/** Each namespace that the code may use, with the names that show that it does. */
export const USINGS: readonly (readonly [namespace: string, names: readonly string[]])[] = [
  [
    'System',
    [
      'Array',
      'Attribute',
      'AttributeTargets',
      'AttributeUsage',
      'Convert',
      'DateTime',
      'DateTimeOffset',
      'Delegate',
      'Enum',
      'Func',
      'IEquatable',
      'Math',
      'Tuple',
      'Type',
    ],
  ],
  ['System.Collections', ['IDictionary', 'IList']],
  ['System.Collections.Generic', ['Dictionary', 'IEnumerable', 'List']],
  ['System.Globalization', ['CultureInfo', 'DateTimeStyles', 'NumberStyles']],
  ['System.Linq', ['Enumerable', 'Select']],
  ['System.Reflection', ['BindingFlags', 'FieldInfo', 'MethodInfo']],
  ['System.Text.RegularExpressions', ['Regex', 'RegexOptions']],
  [
    'Newtonsoft.Json',
    [
      'DateParseHandling',
      'Formatting',
      'JsonConvert',
      'JsonConverter',
      'JsonReader',
      'JsonReaderException',
      'JsonSerializationException',
      'JsonSerializer',
      'JsonTextReader',
      'JsonToken',
      'JsonWriter',
    ],
  ],
  ['Newtonsoft.Json.Linq', ['JArray', 'JObject', 'JProperty', 'JRaw', 'JToken', 'JTokenType', 'JValue']],
];
