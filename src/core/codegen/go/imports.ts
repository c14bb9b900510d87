import { Scope } from '../naming/scope.ts';
import { isIdentifier } from './names.ts';
import { indent } from './syntax.ts';

/** The packages that generated code uses for itself, by name. */
export const STANDARD_PACKAGES: ReadonlyMap<string, string> = new Map(
  'bytes encoding/json errors fmt math/big reflect regexp sort strconv strings testing time'
    .split(' ')
    .map((path) => [lastSegment(path), path]),
);

/** The variables of methods that mention types, and what Go declares beforehand. */
const TAKEN =
  `data err key plain text value append bool byte delete error false float64 init int int64 len main make new nil
  string true uint64`.split(/\s+/);

function lastSegment(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** `gopkg.in/yaml.v3` is `yaml`, and `example.com/go-money/v2` is `money`. */
function likelyName(path: string): string {
  const name = lastSegment(path.replace(/[./]v\d+$/, '')).replace(/^go-|\W/g, '');
  return isIdentifier(name) ? name : `pkg${name}`;
}

/** The imports of one file. */
export class GoImports {
  private readonly names = new Map<string, string>();
  private readonly lines = new Map<string, string>();
  private readonly scope = new Scope([...STANDARD_PACKAGES.keys(), ...TAKEN, ...'abcdefghijklmnopqrstuvwxyz']);

  standard(name: string): string {
    return this.use(STANDARD_PACKAGES.get(name) as string);
  }

  /** The name by which the file knows a package. `declared` is the name in its package clause, if that is known. */
  use(path: string, { declared, alias }: { declared?: string; alias?: string } = {}): string {
    const known = this.names.get(path);
    if (known) return known;
    const last = lastSegment(path);
    const name = STANDARD_PACKAGES.get(last) === path ? last : this.claim(alias ?? declared ?? likelyName(path), path);
    const needsAlias = name !== last || (declared === undefined ? isRemote(path) : declared !== last);
    this.names.set(path, name);
    this.lines.set(path, needsAlias ? `${name} "${path}"` : `"${path}"`);
    return name;
  }

  /** The import declaration, or nothing. */
  text(): string {
    const paths = [...this.lines.keys()].sort();
    if (paths.length < 2) return paths.map((path) => `import ${this.lines.get(path)}`).join('');
    const groups = [paths.filter((path) => !isRemote(path)), paths.filter(isRemote)].filter(({ length }) => length > 0);
    const blocks = groups.map((group) => indent(group.map((path) => this.lines.get(path) as string)).join('\n'));
    return `import (\n${blocks.join('\n\n')}\n)`;
  }

  private claim(preferred: string, path: string): string {
    // A capital could collide with a generated type.
    const name = preferred.toLowerCase();
    return this.scope.claim(...[name, likelyName(path).toLowerCase(), `${name}pkg`].filter(isIdentifier));
  }
}

function isRemote(path: string): boolean {
  return path.split('/')[0].includes('.');
}
