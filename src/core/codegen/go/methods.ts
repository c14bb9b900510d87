import type { GoFile } from './file.ts';
import { receiverOf } from './names.ts';
import { func } from './syntax.ts';

/** The bodies of a type's methods. Each is made only if it is wanted, as making it adds imports and support code. */
export interface Bodies {
  readonly marshal?: (() => string[]) | false;
  readonly unmarshal?: (() => string[]) | false;
}

export function jsonMethods(name: string, { options }: GoFile, { marshal, unmarshal }: Bodies): string[] {
  const self = receiverOf(name);
  const methods: string[] = [];
  if (marshal && !options.skipMarshal) {
    const signature = `(${self} ${name}) MarshalJSON() ([]byte, error)`;
    methods.push(func('MarshalJSON implements json.Marshaler.', signature, marshal()));
  }
  if (unmarshal && !options.skipUnmarshal) {
    const signature = `(${self} *${name}) UnmarshalJSON(data []byte) error`;
    methods.push(func('UnmarshalJSON implements json.Unmarshaler.', signature, unmarshal()));
  }
  return methods;
}
