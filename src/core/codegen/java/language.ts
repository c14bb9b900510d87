// This folder renders `plans/bindings` as Java for Jackson, with a file for each type. `records.ts` and `unions.ts` write
// the types, whose methods call the classes in `support/`.

import { join } from '../../platform/platform.ts';
import type { GeneratorOutput, Language } from '../language.ts';
import { paragraphs } from '../layout.ts';
import { BINDING_MODEL } from '../model/types.ts';
import { Scope } from '../naming/scope.ts';
import { bindUnits } from '../plans/bindings/bind.ts';
import type { BoundEnum, BoundModule, BoundWrapper, Declared } from '../plans/bindings/binding.ts';
import { nameConstants } from '../plans/bindings/names.ts';
import { NATIVE_FORMATS } from '../plans/bindings/scalars.ts';
import { noteConstraints } from '../plans/unchecked.ts';
import { identifiersIn, partsUsedBy } from '../support-code.ts';
import { unitOf } from '../unit.ts';
import { JavaFile, type JavaUnit, sourceFile } from './file.ts';
import { checkPackageName, constantName, IDIOMATIC_RULES, JAVA_RULES } from './names.ts';
import { FROM_JSON, recordDeclaration } from './records.ts';
import { IDIOMATIC_SUPPORT, JAVA_SUPPORT } from './support.ts';
import { block, javadoc, literal, proseOf } from './syntax.ts';
import { interfacesOf, unionDeclaration } from './unions.ts';

export interface JavaOptions {
  /** The package of the types, such as `com.example.shop`. */
  readonly package: string;
  /** The source folder, below which the package has its folders. */
  readonly outDir?: string;
  /** Uses `long`, `UUID` and `OffsetDateTime`, and adds builders and checks on construction. */
  readonly idiomatic?: boolean;
}

export const java: Language<JavaOptions> = {
  generate(jobs, { warn }) {
    const units = jobs.map((job): JavaUnit => {
      const packageName = checkPackageName(job.options.package);
      const folder = join(job.options.outDir ?? '.', ...packageName.split('.'));
      const isIdiomatic = job.options.idiomatic;
      const unit = unitOf(job, isIdiomatic ? IDIOMATIC_RULES : JAVA_RULES, BINDING_MODEL, warn);
      if (isIdiomatic) noteConstraints(unit.model, 'the Java code', NATIVE_FORMATS, warn);
      return { ...unit, packageName, folder, sharedScope: folder, isIdiomatic };
    });
    return bindUnits(units).flatMap(filesOf);
  },
};

function filesOf({ module, declarations }: BoundModule<JavaUnit>): GeneratorOutput[] {
  const { packageName, folder } = module.unit;
  const own = declarations.map((declared) => {
    const file = new JavaFile(module);
    return { name: declared.name, text: file.withImports(declare(declared, file)) };
  });
  const support = partsUsedBy(
    own.flatMap(({ text }) => [...identifiersIn(text)]),
    [...JAVA_SUPPORT, ...(module.unit.isIdiomatic ? IDIOMATIC_SUPPORT : [])],
  );
  return [...own, ...support].map(({ name, text }) => ({
    path: join(folder, `${name}.java`),
    text: sourceFile(packageName, text),
  }));
}

function declare(declared: Declared, file: JavaFile): string {
  const supertypes =
    interfacesOf(declared)
      .map(({ name }) => name)
      .join(', ') || 'JsonModel';
  if (declared.kind === 'record') return recordDeclaration(declared, supertypes, file);
  if (declared.kind === 'union') return unionDeclaration(declared, supertypes, file);
  const body =
    declared.kind === 'enum'
      ? enumDeclaration(declared, supertypes, file)
      : wrapperDeclaration(declared, supertypes, file);
  return javadoc(proseOf(declared.notes, declared.name)) + body;
}

function enumDeclaration(declared: BoundEnum, supertypes: string, file: JavaFile): string {
  const { name, members } = declared;
  const names = nameConstants(declared, new Scope(), constantName);
  const type = members.every(({ value }) => typeof value === 'string') ? 'String' : 'Object';
  const constants = members.map(
    (member, index) => `${javadoc(proseOf(member, names[index]))}${names[index]}(${literal(member.value)})`,
  );
  const deserialize = file.imported('com.fasterxml.jackson.databind.annotation', 'JsonDeserialize');
  const annotation = `@${deserialize}(using = JsonModel.Deserializer.class, keyUsing = JsonKeys.class)`;
  return block(`${annotation}\npublic enum ${name} implements ${supertypes}`, [
    paragraphs([
      `${constants.join(',\n')};`,
      `private final ${type} value;`,
      block(`${name}(${type} value)`, ['this.value = value;']),
      FROM_JSON +
        block(`public static ${name} fromJson(JsonNode json, String path)`, [
          'return JsonValues.enumConstant(values(), json, path);',
        ]),
      block(`@Override\n@${file.imported('com.fasterxml.jackson.annotation', 'JsonKey')}\npublic ${type} toJson()`, [
        'return value;',
      ]),
    ]),
  ]);
}

function wrapperDeclaration({ name, value }: BoundWrapper, supertypes: string, file: JavaFile): string {
  return block(`public record ${name}(${file.plainTypeOf(value)} value) implements ${supertypes}`, [
    paragraphs([
      FROM_JSON +
        block(`public static ${name} fromJson(JsonNode json, String path)`, [
          `return new ${name}(${file.decoded(value)});`,
        ]),
      block('@Override\npublic Object toJson()', [`return ${file.encoded(value, 'value')};`]),
    ]),
  ]);
}
