import type { NumberValue, Value } from '../../value/value.ts';
import type { Check, Keyed, ListCheck, NumberCheck, ObjectCheck, StringCheck } from '../plans/checks/check.ts';
import type { Constants } from './constants.ts';
import { call, keyed, list, literal, type NamedArguments, type PhpExpression, stringLiteral } from './syntax.ts';

/** A call of one of JsonRule's factories. */
function rule(name: string, positional?: readonly PhpExpression[], named?: NamedArguments): PhpExpression {
  return call(`JsonRule::${name}`, positional, named);
}

/** Writes checks as the expressions that JsonRule runs. */
export class RuleWriter {
  constructor(private readonly constants: Constants) {}

  /** The name of a class serves as a rule, until a method is called on it. */
  asObject(check: Check): PhpExpression {
    return check.kind === 'named' ? rule('of', [this.write(check)]) : this.write(check);
  }

  readonly write = (check: Check): PhpExpression => {
    switch (check.kind) {
      case 'named':
        return `${check.name}::class`;
      case 'inherited':
        return call('parent::rule');
      case 'integer':
      case 'number':
        return rule(check.kind, [], numberArguments(check));
      case 'string':
        return rule('string', [], stringArguments(check));
      case 'list': {
        const named = this.listArguments(check);
        const { items, ...others } = named;
        return items && check.isType && !check.prefixItems ? rule('list', [items], others) : rule('list', [], named);
      }
      case 'object':
        return rule('object', [], this.objectArguments(check));
      case 'enum':
        return rule('enum', [
          list(check.values.map(check.isType ? (value) => this.constants.referTo(value) : literal)),
        ]);
      case 'orOtherType':
        return [this.asObject(check.check), '->orOtherType()'];
      case 'where':
        return [this.asObject(check.check), call('->where', check.conditions.map(this.write))];
      case 'nullable':
      case 'not':
      case 'propertyNames':
        return rule(check.kind, [this.write(check.check)]);
      case 'anyOf':
      case 'oneOf':
      case 'allOf':
        return rule(check.kind, check.checks.map(this.write));
      case 'tagged':
        return rule('tagged', [stringLiteral(check.key), this.table(check.variants)]);
      case 'if': {
        const branches = [['then: ', check.ifTrue] as const, ['else: ', check.ifFalse] as const];
        const given = branches.flatMap(([label, branch]) => (branch ? [[label, this.write(branch)]] : []));
        return rule('if', [this.write(check.test), ...given]);
      }
      case 'ifPresent':
        return rule('ifPresent', [stringLiteral(check.key), this.write(check.check)]);
      case 'contains': {
        const counts = { minContains: countOf(check.minContains), maxContains: countOf(check.maxContains) };
        return rule('contains', [this.write(check.check)], counts);
      }
      default:
        return rule(check.kind);
    }
  };

  private table(entries: readonly Keyed[]): PhpExpression {
    return keyed(entries.map(([key, check]) => [key, this.write(check)]));
  }

  /** The argument for the members that no other rule covers. */
  private rest(check: Check | undefined): PhpExpression | undefined {
    return check && (check.kind === 'never' ? 'false' : this.write(check));
  }

  private listArguments(check: ListCheck): NamedArguments {
    return {
      prefixItems: check.prefixItems && list(check.prefixItems.map(this.write)),
      items: this.rest(check.items),
      minItems: countOf(check.minItems),
      maxItems: countOf(check.maxItems),
      uniqueItems: check.uniqueItems && 'true',
    };
  }

  private objectArguments(check: ObjectCheck): NamedArguments {
    return {
      properties: check.properties && this.table(check.properties),
      required: check.required && literal([...check.required] as Value[]),
      patternProperties: check.patternProperties && this.table(check.patternProperties),
      additionalProperties: this.rest(check.additionalProperties),
      minProperties: countOf(check.minProperties),
      maxProperties: countOf(check.maxProperties),
      variantProperties: check.variantProperties && this.table(check.variantProperties),
    };
  }
}

function oneOrList(items: readonly PhpExpression[] = []): PhpExpression | undefined {
  return items.length > 1 ? list(items) : items[0];
}

function bound(value: NumberValue | undefined): PhpExpression | undefined {
  return value === undefined ? undefined : literal(value);
}

/** No string or array is as long as the largest counts that schemas give, which PHP's `int` may not hold. */
function countOf(value: number | undefined): PhpExpression | undefined {
  return value === undefined ? undefined : String(Math.min(value, Number.MAX_SAFE_INTEGER));
}

function numberArguments(check: NumberCheck): NamedArguments {
  return {
    minimum: bound(check.minimum),
    exclusiveMinimum: bound(check.exclusiveMinimum),
    maximum: bound(check.maximum),
    exclusiveMaximum: bound(check.exclusiveMaximum),
    multipleOf: oneOrList(check.multipleOf?.map(literal)),
  };
}

function stringArguments({ minLength, maxLength, patterns }: StringCheck): NamedArguments {
  return {
    minLength: countOf(minLength),
    maxLength: countOf(maxLength),
    pattern: oneOrList(patterns?.map(stringLiteral)),
  };
}
