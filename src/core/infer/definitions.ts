import { JsonKnifeError } from '../diagnostics/error.ts';
import { formatPointer, type Path, valueAt } from '../value/pointer.ts';
import { describeType, isObject, type ObjectValue, type Value } from '../value/value.ts';
import { CONSTRAINTS } from './keywords.ts';

/** Room for any sensible path, yet a document 1,000 levels deep does not get names of that many parts. */
const MAX_NAME_PARTS = 12;

/** The `$ref` for a path from the root of a file, in the ASCII that the meta-schemas ask for. */
export function referenceTo(path: Path): string {
  return `#${formatPointer(path)
    .replace(/\P{Cs}+/gu, encodeURI)
    .replaceAll('#', '%23')}`;
}

/** The new definitions of a file, each under a name that nothing else there has. */
export class NewDefinitions {
  private readonly added = new Map<string, () => Value>();
  private readonly lastNumbers = new Map<string, number>();
  private readonly existing: ObjectValue;

  /** `plainNames` keeps to the characters that OpenAPI allows in the name of a component. */
  constructor(
    root: Value,
    private readonly section: Path,
    private readonly plainNames = false,
  ) {
    checkSection(root, section);
    const existing = valueAt(root, section);
    this.existing = isObject(existing) ? existing : new Map();
  }

  /** Names a schema by its path in the data, and returns the reference to it. `writeInto` builds it. */
  add(path: Path, build: () => Value): ObjectValue {
    const name = this.freeName(path);
    this.added.set(name, build);
    return new Map([['$ref', referenceTo([...this.section, name])]]);
  }

  writeInto(root: ObjectValue): void {
    if (this.added.size === 0) return;
    let owner = root;
    for (const key of this.section) {
      if (!isObject(owner.get(key))) owner.set(key, new Map());
      owner = owner.get(key) as ObjectValue;
    }
    // Building one adds those that it refers to, so this loop takes the place of a recursion as deep as the data.
    for (const [name, build] of this.added) if (!owner.has(name)) owner.set(name, build());
  }

  private freeName(path: Path): string {
    const joined =
      path
        .slice(-MAX_NAME_PARTS)
        .join('.')
        .replace(/\p{Cs}/gu, '_') || 'value';
    const wanted = this.plainNames ? joined.replace(/[^\w.-]+/g, '_') : joined;
    let name = wanted;
    let number = this.lastNumbers.get(wanted) ?? 1;
    while (this.added.has(name) || this.existing.has(name)) name = `${wanted}${++number}`;
    this.lastNumbers.set(wanted, number);
    return name;
  }
}

function checkSection(root: Value, section: Path): void {
  const refuse = (reason: string): never => {
    throw new JsonKnifeError(`definitions cannot go under #${formatPointer(section)}/: ${reason}`, {
      code: 'usage',
      hint: 'name another place with --defs-ptr, such as "#/definitions/"',
    });
  };
  if (section.length === 0) refuse('they would be read as keywords');
  if (CONSTRAINTS.has(section[0]) || section[0] === '$schema') refuse(`"${section[0]}" is a keyword`);
  for (let depth = 1; depth <= section.length; depth++) {
    // An empty section in YAML is null.
    const found = valueAt(root, section.slice(0, depth)) ?? new Map();
    if (!isObject(found)) refuse(`${formatPointer(section.slice(0, depth))} is ${describeType(found)}`);
  }
}
