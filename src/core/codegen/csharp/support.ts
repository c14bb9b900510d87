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
    optional: /^internal .*class \w+(?:<T>)?$/m.test(text) ? membersOf(text) : [],
  }));
});

/** The methods and static fields of a class, which have empty lines between them and none inside. */
function membersOf(text: string): SupportPart[] {
  const body = text.slice(text.indexOf('\n{\n') + 3, -2);
  return body.split('\n\n').flatMap((member) => {
    const name =
      /^ {4}(?:public static readonly \S+|(?:public|private) (?:static )?(?!readonly|const)[^=(\n]+?) (\w+)(?:<T>)?(?:\(| =)/m.exec(
        member,
      )?.[1];
    return name === undefined || /^ {4}private (?:static readonly|readonly|const) /m.test(member)
      ? []
      : { name, text: member };
  });
}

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
  ['System.Linq', ['Enumerable', 'JsonDecoders', 'JsonEncoder']],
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
