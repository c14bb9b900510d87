import { fullFormats } from 'ajv-formats/dist/formats.js';

export type StringTest = (text: string) => boolean;

export function fromAjv(name: keyof typeof fullFormats): StringTest {
  const format = fullFormats[name];
  const test = typeof format === 'object' && 'validate' in format ? format.validate : format;
  return test instanceof RegExp ? (text) => test.test(text) : (test as StringTest);
}
