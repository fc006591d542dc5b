// Reads the YAML files and holds them against the schema.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseDocument } from 'yaml';
import type { Api } from '../spec/model.js';
import { type AreaEntry, areaSchema } from '../spec/schema.js';
import { link } from './link/api.js';
import { Problems } from './problems.js';

type Tree = Record<string, unknown>;
const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null;

/** Replaces references to shared entries within a function's `parameters` and a handle's `attributes`. */
function expandShared(area: Tree, shared: Tree, report: (path: PropertyKey[], message: string) => void): void {
  for (const [section, entries] of Object.entries(area)) {
    const key = section === 'functions' ? 'parameters' : 'attributes';
    (Array.isArray(entries) ? entries : []).forEach((entry: unknown, index) => {
      if (!isTree(entry) || !Array.isArray(entry[key])) return;
      entry[key] = entry[key].map((item: unknown) => {
        const { use, ...changes } = isTree(item) ? item : { use: item };
        if (use === undefined) return item;
        const base = shared[String(use)];
        if (!isTree(base)) report([section, index], `there is no shared entry "${String(use)}"`);
        return { name: use, ...(base as Tree), ...changes };
      });
    });
  }
}

/** functions.3.parameters.1.type becomes "cuestFoo: plan: type". */
function describePath(area: unknown, path: PropertyKey[]): string {
  let node = area;
  const parts = path.map((key, position) => {
    node = isTree(node) ? node[key as string] : undefined;
    if (typeof key !== 'number') return typeof path[position + 1] === 'number' ? '' : String(key);
    return isTree(node) && typeof node.name === 'string' ? node.name : `${String(path[position - 1])}[${key}]`;
  });
  return parts.filter(Boolean).join(': ');
}

/** Takes the text of each file by its name. Throws one SpecError that lists every problem of a stage. */
export function parseSpec(files: Record<string, string>): Api {
  const problems = new Problems();
  const trees = Object.entries(files).map(([file, source]): [string, Tree] => {
    const document = parseDocument(source);
    for (const error of document.errors) problems.add(file, error.message);
    return [file, document.errors.length > 0 ? {} : (document.toJS() ?? {})];
  });
  problems.throwIfAny();

  const shared: Tree = Object.assign({}, ...trees.map(([, tree]) => tree.shared));
  const areas: AreaEntry[] = [];
  for (const [file, tree] of trees) {
    const report = (path: PropertyKey[], message: string): void =>
      problems.add([file, describePath(tree, path)].filter(Boolean).join(': '), message);
    expandShared(tree, shared, report);
    const { data, error } = areaSchema.safeParse(tree);
    if (data) areas.push(data);
    for (const { path, message } of error?.issues ?? []) report(path, message);
  }
  problems.throwIfAny();
  return link(areas.sort((a, b) => a.order - b.order));
}

export function readSpecFiles(folder = 'spec'): Record<string, string> {
  const files = readdirSync(folder).filter((file) => file.endsWith('.yaml'));
  return Object.fromEntries(files.sort().map((file) => [file, readFileSync(join(folder, file), 'utf8')]));
}
