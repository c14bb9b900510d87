import { JsonKnifeError } from '../diagnostics/error.ts';
import type { SchemaLocation } from '../schema/location.ts';
import type { SecurityRequirement, SecurityScheme } from './model.ts';
import { type DescriptionReader, text, texts } from './reader.ts';

export function schemeLocations({ root, version }: DescriptionReader): SchemaLocation | undefined {
  return root.descend(version === '2.0' ? ['securityDefinitions'] : ['components', 'securitySchemes']);
}

function readScheme(reader: DescriptionReader, name: string, written?: SchemaLocation): SecurityScheme | undefined {
  const origin = reader.follow(written);
  if (!origin) return undefined;
  const type = text(origin, 'type') ?? '';
  return {
    name,
    type: type === 'basic' ? 'http' : type,
    scheme: type === 'basic' ? type : text(origin, 'scheme')?.toLowerCase(),
    in: text(origin, 'in'),
    parameterName: text(origin, 'name'),
    description: text(origin, 'description'),
    origin,
  };
}

/** The scheme that a requirement names: by its key or, from 3.2 on, by a reference. */
export function schemeNamed(reader: DescriptionReader, member: SchemaLocation): SecurityScheme | undefined {
  const name = member.key;
  const written = schemeLocations(reader)?.child(name);
  const isReference = !written && reader.version === '3.2' && name.includes('#');
  const target = isReference ? reader.target(name, member) : written;
  return target instanceof JsonKnifeError ? undefined : readScheme(reader, name, target);
}

export function readSecuritySchemes(reader: DescriptionReader): Map<string, SecurityScheme> {
  const written = schemeLocations(reader)?.members() ?? [];
  const schemes = written.flatMap((location) => readScheme(reader, location.key, location) ?? []);
  return new Map(schemes.map((scheme) => [scheme.name, scheme]));
}

/** The requirements of the first owner that states any, even an empty list. */
export function readSecurity(reader: DescriptionReader, owners: readonly SchemaLocation[]): SecurityRequirement[] {
  const stated = owners.map((owner) => owner.child('security')).find((list) => list !== undefined);
  return (stated?.members() ?? []).map((origin) => ({
    origin,
    credentials: origin.members().map((member) => ({
      name: member.key,
      scopes: texts(member.raw),
      scheme: schemeNamed(reader, member),
    })),
  }));
}
