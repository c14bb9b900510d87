import type { ObjectType, Type } from '../model/types.ts';
import type { Declaration } from '../naming/module.ts';
import type { Check } from '../plans/checks/check.ts';
import { TypeChecks } from '../plans/checks/from-type.ts';
import { hasFields, type PlannedUse } from '../plans/members.ts';
import { proseOf } from '../typescript/comments.ts';
import { Accessors } from './accessors.ts';
import { Constants, enumMembersOf } from './constants.ts';
import { type Namespace, PhpImports } from './context.ts';
import { documentedType, Hints, nativeType } from './hints.ts';
import { declareProperty, propertiesOf, propertyTables } from './properties.ts';
import { RuleWriter } from './rules.ts';
import { call, docBlock, method, statement } from './syntax.ts';
import type { PhpClass } from './unit.ts';

interface ClassParts {
  readonly header: string;
  readonly tags: readonly string[];
  /** Set apart by blank lines. */
  readonly members: readonly string[];
}

const INHERITED: Check = { kind: 'inherited' };

/** Writes the class of one declaration. */
export class ClassWriter {
  private readonly imports: PhpImports;
  private readonly hints: Hints;
  private readonly constants: Constants;
  private readonly checks: TypeChecks;
  private readonly rules: RuleWriter;

  constructor(
    private readonly namespace: Namespace,
    private readonly declaration: Declaration,
  ) {
    const { module } = namespace;
    const hasConstants = !module.unit.options.noEnumConst && !this.parentOf(declaration);
    this.imports = new PhpImports(namespace);
    this.hints = new Hints(namespace, this.imports);
    this.constants = new Constants(hasConstants ? enumMembersOf(declaration.type, module) : []);
    this.rules = new RuleWriter(this.constants);
    this.checks = new TypeChecks(namespace.index, {
      translate: (pattern) => namespace.pattern(pattern),
      isNamed: (type) => module.nameOf(type) !== undefined,
      refer: (type) => this.imports.classOf(type),
    });
  }

  write(): PhpClass {
    const { name, notes } = this.declaration;
    const { header, tags, members } = this.parts();
    const comment = docBlock(0, proseOf(notes, name), [...tags, ...(notes.deprecated ? ['@deprecated'] : [])]);
    const body = [this.constants.lines().join('\n'), ...members].filter((part) => part !== '').join('\n\n');
    const sections = [
      `namespace ${this.namespace.module.unit.namespace};`,
      this.imports.statements().join('\n'),
      [...comment, header, '{', ...(body === '' ? [] : [body]), '}\n'].join('\n'),
    ];
    return { name, code: sections.filter((section) => section !== '').join('\n\n') };
  }

  private parts(): ClassParts {
    const { name, type, isAlias } = this.declaration;
    const parent = this.parentOf(this.declaration);
    if (parent) {
      const check = this.checks.at(this.use(), () => INHERITED);
      const members = check === INHERITED ? [] : [this.ruleMethod(check)];
      return { header: `class ${name} extends ${this.imports.classOf(parent)}`, tags: [], members };
    }
    if (type.kind === 'object' && !isAlias) return this.objectParts(type);
    const check = this.checks.at(this.use(), isAlias ? undefined : (inner) => this.checks.spellOut(inner));
    const result = documentedType(this.hints.at(this.use()));
    return {
      header: `final class ${name} extends JsonType`,
      tags: result === 'mixed' ? [] : [`@method static ${result} import(mixed $data, ?bool $associative = null)`],
      members: [this.ruleMethod(check)],
    };
  }

  private objectParts(object: ObjectType): ClassParts {
    const { unit } = this.namespace.module;
    const properties = propertiesOf(object, this.hints);
    const accessors = new Accessors(this.namespace, this.hints, this.constants);
    const extraAccessors = accessors.ofExtra(object);
    const isMap = !hasFields(object);
    return {
      header: `class ${this.declaration.name} extends ${isMap ? 'JsonMap' : 'JsonObject'}`,
      tags: isMap ? [`@extends JsonMap<${documentedType(this.hints.extraOf(object))}>`] : [],
      members: [
        ...propertyTables(properties),
        ...properties.map((property) => declareProperty(property, this.constants, unit)),
        ...properties.flatMap((property) => accessors.ofProperty(property)),
        ...extraAccessors,
        ...this.variantMethod(object),
        this.ruleMethod(this.checks.at(this.use(), (type) => this.checks.spellOut(type, true))),
      ],
    };
  }

  /** For an object that has properties of its own beside a choice of defined objects. */
  private variantMethod({ choices: [choice, ...others] }: ObjectType): string[] {
    const hasClass = (type: Type): boolean => !!type.definition && this.namespace.module.nameOf(type) !== undefined;
    if (!choice || others.length > 0 || !choice.variants.every(hasClass)) return [];
    const body = statement(2, 'return ', call('$this->readAs', [this.rules.write(this.checks.union(choice))]));
    const signature = `public function variant(): ${nativeType(this.hints.of(choice))}`;
    return [method(signature, [body], ['A copy of this object, as the variant that it fits.'])];
  }

  /** A second name for an object's class extends it, so that `new` works with either name. */
  private parentOf({ type, isAlias }: Declaration): Type | undefined {
    const { module } = this.namespace;
    const isNear = (module.importOf(type) ?? module).unit.namespace === module.unit.namespace;
    return isAlias && type.kind === 'object' && isNear && module.nameOf(type) !== undefined ? type : undefined;
  }

  /**
   * What import() takes. A root takes all that its schema allows. Other classes leave it to the places that use them
   * to let other types through, as one of those may state the type that the definition left out.
   */
  private use(): PlannedUse {
    const { type, node, namesake, isRoot, isAlias } = this.declaration;
    const { role, parent } = this.namespace.module.placementOf(type) ?? {};
    const isNullable = !isAlias && role === 'non-null' && parent?.definition === node && node !== undefined;
    const nodes = node && (isRoot || isAlias) ? [namesake ?? node] : [];
    return { type: isNullable && parent ? parent : type, nodes, isRoot: true };
  }

  private ruleMethod(check: Check): string {
    return method('protected static function rule(): JsonRule', [statement(2, 'return ', this.rules.asObject(check))]);
  }
}
