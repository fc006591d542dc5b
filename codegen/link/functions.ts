import { enumOf } from '../../spec/lookup.js';
import type { ApiFunction, Parameter, Refusal } from '../../spec/model.js';
import type { FunctionEntry } from '../../spec/schema.js';
import { statusName } from '../names.js';
import { within } from '../problems.js';
import type { Resolver } from './formula.js';
import { DESCRIPTOR, linkParameter } from './parameter.js';
import { refusalsOf } from './refusals.js';
import { constants, type Types } from './types.js';

/** What the creating functions say of each handle type. */
export interface Creations {
  dimensions: ReadonlyMap<string, readonly string[]>;
  /** The types whose objects need others alive. */
  dependents: ReadonlySet<string>;
}

export function surveyCreations(entries: readonly FunctionEntry[]): Creations {
  const dimensions = new Map<string, string[]>();
  const dependents = new Set<string>();
  for (const { parameters } of entries) {
    for (const output of parameters.filter(({ direction, shape }) => direction === 'out' && !shape)) {
      dimensions.set(output.type, Object.keys(output.dimensions));
      if (parameters.some(({ lifetime }) => lifetime === 'retained')) dependents.add(output.type);
    }
  }
  return { dimensions, dependents };
}

function resolverFor(entry: FunctionEntry, types: Types, creations: Creations): Resolver {
  const constant = constants(types);
  return (name, member) => {
    const parameter = entry.parameters.find((each) => each.name === name);
    if (!parameter) return constant(name, member);
    if (parameter.memory === 'device' || parameter.direction === 'out') return undefined;
    const isArray = parameter.shape !== undefined;
    if (member === undefined) return { kind: 'argument', name, isArray };
    if (creations.dimensions.get(parameter.type)?.includes(member)) {
      return { kind: 'dimension', of: name, name: member, isArray };
    }
    const members = enumOf(types, parameter.type)?.members;
    if (!members?.every(({ dimensions }) => dimensions?.[member] !== undefined)) return undefined;
    const values = Array<number>(Math.max(...members.map(({ value }) => value)) + 1).fill(0);
    for (const { value, dimensions } of members) values[value] = dimensions?.[member] ?? 0;
    return { kind: 'lookup', of: name, values };
  };
}

/** Marks each count that is the one unknown factor in the shape of an input array. */
function findCounts(parameters: readonly Parameter[]): string[] {
  const counts: string[] = [];
  for (const array of parameters) {
    if (!('shape' in array) || array.direction !== 'in') continue;
    const factors = array.shape.map(({ text }) => text);
    const [count, other] = parameters.filter(({ name }) => factors.includes(name) && !counts.includes(name));
    if (count?.kind !== 'scalar' || other) continue;
    count.countOf = array.name;
    counts.push(count.name);
  }
  return counts;
}

function queryParameter(parameter: Parameter, entry: FunctionEntry, index: number): Parameter {
  if (parameter.kind === 'workspace') {
    const name = `${parameter.name}Descriptor`;
    const description = `Receives the size of the ${parameter.persistent ? 'persistent' : 'temporary'} workspace.`;
    return {
      ...parameter,
      kind: 'descriptor',
      name,
      keyword: name,
      cType: `${DESCRIPTOR} *`,
      direction: 'out',
      description,
    };
  }
  const { memory, ignoredByQuery } = entry.parameters[index];
  const isPlaceholder = memory === 'device' || parameter.direction !== 'in' || ignoredByQuery;
  return isPlaceholder
    ? { ...parameter, ignored: true, ifNull: undefined, description: 'Not used; may be null.' }
    : parameter;
}

const ALWAYS_POSSIBLE: Refusal[] = [
  { status: statusName('EXCEPTION'), when: 'memory runs out, or a step fails inside the library', ours: false },
  { status: statusName('UNKNOWN_ERROR'), when: 'a failure has no known cause', ours: false },
];

/** The function and, if it has workspaces, its WorkspaceQuery twin. */
export function linkFunction(entry: FunctionEntry, area: string, types: Types, creations: Creations): ApiFunction[] {
  const resolve = resolverFor(entry, types, creations);
  const named = (refusals: FunctionEntry['refusals']): Refusal[] =>
    refusals.map(({ status, when, ours }) => ({ status: statusName(status), when, ours }));
  const withParameters = (
    parameters: Parameter[],
    bodyRefusals: Refusal[],
  ): Omit<ApiFunction, 'name' | 'description'> => ({
    area,
    since: entry.since,
    parameters,
    counts: findCounts(parameters),
    bodyRefusals,
    refusals: [
      ...parameters.flatMap((parameter) => refusalsOf(parameter, types, creations.dependents)),
      ...bodyRefusals,
      ...ALWAYS_POSSIBLE,
    ],
  });

  const { name, method, description } = entry;
  const parameters = entry.parameters.map((parameter) =>
    within(parameter.name, () => linkParameter(parameter, entry.parameters, types, resolve)),
  );
  const main: ApiFunction = { name, method, description, ...withParameters(parameters, named(entry.refusals)) };
  if (!parameters.some(({ kind }) => kind === 'workspace')) return [main];

  const query = `${name}WorkspaceQuery`;
  return [
    { ...main, query },
    {
      name: query,
      queryOf: name,
      description: `Reports how much workspace ${name} needs for these arguments.`,
      ...withParameters(
        parameters.map((parameter, index) => queryParameter(parameter, entry, index)),
        named(entry.refusals.filter(({ inQuery }) => inQuery)),
      ),
    },
  ];
}
