import { readFile } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { JsonKnifeError, type Warn } from '../../core/diagnostics/error.ts';
import { displayUrl, isUrl } from '../../core/diagnostics/url.ts';
import { quote } from '../../core/diagnostics/words.ts';
import { formatOfName } from '../../core/formats/detect.ts';
import type { GraphOptions } from '../../core/schema/graph.ts';
import { nameOfPath } from '../../core/schema/paths.ts';
import { type Assignment, type Candidate, candidateAt } from '../../core/validate/discovery/assignment.ts';
import { type CatalogEntry, readCatalog, SCHEMASTORE_CATALOG } from '../../core/validate/discovery/catalog.ts';
import {
  type ClusterSettings,
  KUBERNETES_VERSION,
  NO_SCHEMA,
  readValidationSettings,
} from '../../core/validate/discovery/configuration.ts';
import { FilePatterns, hasWildcard } from '../../core/validate/discovery/file-patterns.ts';
import { type Referrer, resolveAddress } from '../../core/validate/discovery/mentions.ts';
import { foldersUpFrom, relativeWithSlashes } from '../../node/files/repository.ts';
import { loadDocument } from '../../node/input/load.ts';
import { configFileIn } from '../../node/projects/config-file.ts';
import { retrieve } from '../../node/retrieval/retrieve.ts';
import { listOf } from '../arguments.ts';
import { reporterOf } from '../options.ts';
import type { LoadSchemaOptions } from '../schema.ts';
import { type CatalogOptions, checksManifests, type KubernetesOptions } from './options.ts';

export type NameRuleOptions = CatalogOptions & KubernetesOptions & Pick<LoadSchemaOptions, 'network' | 'warn'>;

/** A catalog's candidate, and the pattern that it was found by. */
export interface CatalogMatch extends Candidate {
  readonly pattern: string;
}

interface Configuration {
  readonly name: string;
  readonly folder: string;
  readonly patterns: FilePatterns<string>;
  /** The options override its `openapi`, and add to its `crds`. */
  readonly cluster?: ClusterSettings;
}

interface FolderRules {
  /** The nearest first. */
  readonly configurations: readonly Configuration[];
  /** What the catalog sees before a file's name: the path from the root of the repository. */
  readonly prefix: string;
}

interface Catalog {
  readonly referrer: Referrer;
  readonly patterns: FilePatterns<CatalogEntry>;
}

/** Source code and prose are never data, though a configured pattern may cover them. */
const PROGRAM_OR_PROSE = /\.(?:[cm]?[jt]sx?|md|txt|py|go|php|sh)$|(?:^|[\\/])\.git(?:ignore|attributes|keep)$/;

/** What configuration files and the catalog say of a file's path. Each of them is read once, and only if needed. */
export class NameRules {
  private readonly folders = new Map<string, FolderRules>();
  private readonly configurations = new Map<string, Configuration | undefined>();
  private readonly matches = new Map<string, CatalogMatch>();
  /** The catalog is undefined until it is needed, and null if the user wants none. */
  private catalog?: Catalog | JsonKnifeError | null;
  private hasWarned = false;
  private readonly statedCluster?: ClusterSettings;
  private readonly warn: Warn;

  constructor(
    private readonly graphOptions: GraphOptions,
    private readonly options: NameRuleOptions,
  ) {
    if (options.noCatalog) this.catalog = null;
    if (checksManifests(options)) this.statedCluster = { openapi: options.kubernetes, crds: listOf(options.crds) };
    this.warn = reporterOf(options).warn;
  }

  get hasCatalog(): boolean {
    return this.catalog !== undefined && !(this.catalog instanceof JsonKnifeError);
  }

  /** Whether the options, or a configuration file that has been read, describe a cluster. */
  get hasClusters(): boolean {
    return checksManifests(this.options) || [...this.configurations.values()].some((one) => one?.cluster);
  }

  /** Chooses the files of a folder that are in a known format, or that have a schema by their names. */
  async choose(names: readonly string[], folder: string): Promise<string[]> {
    const chosen: string[] = [];
    for (const name of names)
      if (formatOfName(name) !== undefined || (await this.knows(join(folder, name)))) chosen.push(name);
    return chosen;
  }

  /** The cluster that a file is meant for, unless `schemas` speaks of the file. Stdin counts as in the working folder. */
  async clusterOf(location: string): Promise<ClusterSettings | undefined> {
    if (await this.configured(location)) return undefined;
    const { configurations } = await this.rulesOf(
      location === '-' || isUrl(location) ? resolve() : dirname(resolve(location)),
    );
    return configurations.find(({ cluster }) => cluster)?.cluster ?? this.statedCluster;
  }

  /**
   * Why a file that does not parse is no failure: the user has turned it off, it is a template that nothing gives a
   * schema, or only a wildcard of the catalog spoke for it, as `*.patch` does for a file that holds no JSON Patch.
   */
  async excuse(location: string): Promise<'turned off' | 'another kind' | undefined> {
    const configured = await this.configured(location);
    if (configured) return configured === 'turned off' ? configured : undefined;
    const format = formatOfName(location);
    const [match] = await this.catalogued(location, false);
    if (format === undefined) return match && hasWildcard(basename(match.pattern)) ? 'another kind' : undefined;
    const isUnclaimed = !match && !(this.catalog instanceof JsonKnifeError);
    return format === 'yaml' && isUnclaimed && (await isBareTemplate(location)) ? 'another kind' : undefined;
  }

  /** Whether a file whose extension is not that of a format has a schema all the same, as `.babelrc` does. */
  private async knows(path: string): Promise<boolean> {
    if (PROGRAM_OR_PROSE.test(path)) return false;
    const configured = await this.configured(path);
    return configured ? typeof configured === 'object' : (await this.catalogued(path, false)).length > 0;
  }

  async configured(location: string): Promise<Assignment | undefined> {
    if (location === '-' || isUrl(location)) return undefined;
    const path = resolve(location);
    for (const { name, folder, patterns } of (await this.rulesOf(dirname(path))).configurations) {
      const [match] = patterns.match(relativeWithSlashes(folder, path));
      if (!match || resolve(name) === path) continue;
      if (match.target === NO_SCHEMA) return 'turned off';
      const address = resolveAddress(match.target, { name }, () => ({ file: name }));
      const isItself = !isUrl(address.location) && resolve(address.location) === path;
      if (!isItself) return candidateAt(address, `the pattern ${quote(match.pattern)} in ${name}`, true);
    }
    return undefined;
  }

  /** The entries whose patterns fit best. With `isNeeded`, a catalog that cannot be had is an error. */
  async catalogued(location: string, isNeeded = true): Promise<CatalogMatch[]> {
    if (location === '-') return [];
    if (this.catalog === undefined) this.catalog = await this.loadCatalog();
    if (this.catalog instanceof JsonKnifeError) return isNeeded ? this.withoutCatalog(this.catalog) : [];
    if (this.catalog === null) return [];
    const { patterns, referrer } = this.catalog;
    const path = isUrl(location)
      ? new URL(location).pathname.slice(1)
      : (await this.rulesOf(dirname(resolve(location)))).prefix + basename(location);
    const matches = patterns.match(path);
    return matches.map(({ target, pattern }) => {
      const key = `${matches.length} ${pattern} ${target.name} ${target.url}`;
      const known = this.matches.get(key);
      if (known) return known;
      const address = resolveAddress(target.url, referrer, () => ({ file: referrer.name }));
      const tie = matches.length > 1 ? `, one of ${matches.length} that fit as well` : '';
      const chosenBy = `the pattern ${quote(pattern)} of the catalog's entry ${quote(target.name)}${tie}`;
      const match = { ...candidateAt(address, chosenBy, true), pattern };
      this.matches.set(key, match);
      return match;
    });
  }

  /** Whoever stays off the network and names no catalog has chosen to do without, unless it is in the cache. */
  private withoutCatalog(failure: JsonKnifeError): [] {
    if (this.options.network || this.options.catalog !== undefined) throw failure;
    if (!this.hasWarned) this.warn(failure);
    this.hasWarned = true;
    return [];
  }

  private async loadCatalog(): Promise<Catalog | JsonKnifeError> {
    const location = this.options.catalog || SCHEMASTORE_CATALOG;
    const name = isUrl(location) ? displayUrl(location) : location;
    try {
      const { document, finalUrl } = await retrieve(location, this.graphOptions, this.warn);
      return {
        patterns: readCatalog(document),
        referrer: { name, url: isUrl(location) ? (finalUrl ?? location) : undefined },
      };
    } catch (error) {
      if (!(error instanceof JsonKnifeError)) throw error;
      const prefix = 'cannot use the catalog, so no schema is chosen by file name: ';
      return new JsonKnifeError(prefix + error.message, {
        code: error.code,
        cliMessage: error.cliMessage && prefix + error.cliMessage,
        place: error.place,
        hint: '--catalog names another catalog, and --no-catalog does without',
      });
    }
  }

  private async rulesOf(folder: string): Promise<FolderRules> {
    const known = this.folders.get(folder);
    if (known) return known;
    const { folders } = foldersUpFrom(folder);
    const configurations: Configuration[] = [];
    for (const one of new Set([...folders, resolve()])) {
      if (!this.configurations.has(one)) this.configurations.set(one, await this.readConfiguration(one));
      const configuration = this.configurations.get(one);
      if (configuration) configurations.push(configuration);
    }
    const fromRoot = relativeWithSlashes(folders[folders.length - 1], folder);
    this.folders.set(folder, { configurations, prefix: fromRoot === '' ? '' : `${fromRoot}/` });
    return this.rulesOf(folder);
  }

  private async readConfiguration(folder: string): Promise<Configuration | undefined> {
    const path = configFileIn(folder);
    if (path === undefined) return undefined;
    const name = nameOfPath(path);
    // The file's warnings are given when it is checked itself.
    const { schemas, kubernetes } = readValidationSettings(await loadDocument(name, { warn: () => {} }));
    const beside = (path: string): string => (isUrl(path) || isAbsolute(path) ? path : join(dirname(name), path));
    const openapi =
      kubernetes?.openapi &&
      (KUBERNETES_VERSION.test(kubernetes.openapi) ? kubernetes.openapi : beside(kubernetes.openapi));
    const cluster = kubernetes && {
      openapi: this.options.kubernetes ?? openapi,
      crds: [...kubernetes.crds.map(beside), ...listOf(this.options.crds)],
    };
    return { name, folder, patterns: new FilePatterns(schemas, { anchored: true }), cluster };
  }
}

/** Whether a file is a template, as in a Helm chart, that shows no sign of naming a schema or of being one. */
async function isBareTemplate(path: string): Promise<boolean> {
  const { isTemplate } = await import('../../core/formats/yaml/causes.ts');
  const text = await readFile(path, 'latin1').catch(() => '');
  return isTemplate(text) && !/\$schema\b|^(?:openapi|swagger):/m.test(text);
}
