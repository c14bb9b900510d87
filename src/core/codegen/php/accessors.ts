import type { ObjectType } from '../model/types.ts';
import { Scope } from '../naming/scope.ts';
import { capitalize, pascalCase, patternWords, type Words } from '../naming/words.ts';
import { extraUse, patternUse } from '../plans/members.ts';
import type { Constants } from './constants.ts';
import type { Namespace } from './context.ts';
import { documentedType, type Hint, type Hints, MIXED, nativeType } from './hints.ts';
import { constantName } from './names.ts';
import { type PhpProperty, typeTag } from './properties.ts';
import { call, method, statement } from './syntax.ts';

/** Writes the methods that read and change the members of one class. */
export class Accessors {
  /** PHP ignores case in the names of methods. JsonObject has these already. */
  private readonly names = new Scope(['setExtra', 'getIterator'], true);

  constructor(
    private readonly namespace: Namespace,
    private readonly hints: Hints,
    private readonly constants: Constants,
  ) {}

  ofProperty({ name, hint, required, holdsNull }: PhpProperty): string[] {
    const { getters, setters, immutable } = this.namespace.module.unit.options;
    const type = nativeType(hint);
    const variable = name === 'this' || name === 'copy' ? '$value' : `$${name}`;
    const tags = typeTag('param', hint, variable);
    const signature = (verb: string, parameter = ''): string =>
      `public function ${this.names.claim(verb + capitalize(name))}(${parameter})`;
    const methods: string[] = [];
    if (getters) {
      methods.push(
        method(`${signature('get')}: ${type}`, [statement(2, `return $this->${name}`)], typeTag('return', hint)),
      );
    }
    if (setters) {
      const body = [statement(2, `$this->${name} = ${variable}`), '', statement(2, 'return $this')];
      methods.push(method(`${signature('set', `${type} ${variable}`)}: static`, body, tags));
    }
    if (immutable) {
      methods.push(
        method(`${signature('with', `${type} ${variable}`)}: static`, onCopy(`$copy->${name} = ${variable}`), tags),
      );
      const removal = holdsNull ? `unset($copy->${name})` : `$copy->${name} = null`;
      if (!required) methods.push(method(`${signature('without')}: static`, onCopy(removal)));
    }
    return methods;
  }

  /** For the members that patterns describe, and for all others if they have a type or the user asks. */
  ofExtra(object: ObjectType): string[] {
    const methods: string[] = [];
    const patterns: string[] = [];
    for (const member of object.patterns) {
      const pattern = this.namespace.pattern(member.pattern);
      if (pattern === undefined || member.type.kind === 'never') continue;
      const words = patternWords(member.pattern.source);
      const constant = `self::${this.constants.add(constantName([...words, 'property', 'pattern']), pattern)}`;
      patterns.push(constant);
      methods.push(...this.ofGroup(words, this.hints.at(patternUse(object, member)), [constant], 'extraMatching'));
    }
    const extra = extraUse(object);
    const isTyped = extra !== undefined && extra.type.kind !== 'unknown';
    if (
      extra?.type.kind === 'never' ||
      !(isTyped || this.namespace.module.unit.options.buildAdditionalPropertiesAccessors)
    )
      return methods;
    const hint = extra ? this.hints.at(extra) : MIXED;
    return [...methods, ...this.ofGroup(['additional', 'property'], hint, patterns, 'extraExcept')];
  }

  private ofGroup(
    words: Words,
    hint: Hint,
    patterns: readonly string[],
    reader: 'extraMatching' | 'extraExcept',
  ): string[] {
    const stem = `${pascalCase(words)}Value`;
    const parameters = `string $name, ${nativeType(hint)} $value`;
    const tags = typeTag('param', hint, '$value');
    const change = ['$name', '$value', ...(reader === 'extraMatching' ? patterns : [])].join(', ');
    const writer = (verb: string, target: string): string =>
      method(
        `public function ${this.names.claim(verb + stem)}(${parameters}): static`,
        [statement(2, `return ${target}->setExtra(${change})`)],
        tags,
      );
    return [
      method(
        `public function ${this.names.claim(`get${stem}s`)}(): array`,
        [statement(2, 'return ', call(`$this->${reader}`, patterns))],
        [`@return array<${documentedType(hint)}>`],
      ),
      writer('set', '$this'),
      ...(this.namespace.module.unit.options.immutable ? [writer('with', '(clone $this)')] : []),
    ];
  }
}

function onCopy(change: string): string[] {
  return [statement(2, '$copy = clone $this'), statement(2, change), '', statement(2, 'return $copy')];
}
