// Look-ups in the spec.
import { api } from '../generated/ts/api.js';
import { handleNamed, memberName } from '../spec/lookup.js';
import type { ApiFunction, Enum, HandleType } from '../spec/model.js';

export function find<Item>(items: readonly Item[], what: string, matches: (item: Item) => boolean): Item {
  const found = items.find(matches);
  if (found === undefined) throw new Error(`the spec has no ${what}`);
  return found;
}

const named = <Item extends { name: string }>(items: readonly Item[], name: string): Item =>
  find(items, name, (item) => item.name === name);

export const functionNamed = (name: string): ApiFunction => named(api.functions, name);
export const typeNamed = (name: string): HandleType => handleNamed(api, name);
export const enumNamed = (name: string): Enum => named(api.enums, name);

export const lastWord = (name: string): string => name.slice(name.lastIndexOf('_') + 1);

/** By the end of its name. */
export const memberOf = (type: string, word: string): number =>
  find(enumNamed(type).members, `${word} in ${type}`, ({ name }) => name.endsWith(`_${word}`)).value;

const STATUS_PREFIX = 'CUEST_STATUS_';
export const SUCCESS = `${STATUS_PREFIX}SUCCESS`;
export const statusNamed = (word: string): string =>
  named(enumNamed('cuestStatus_t').members, STATUS_PREFIX + word).name;
export const statusText = (value: number): string =>
  memberName(api, 'cuestStatus_t', value) ?? `the unknown status ${value}`;

/** What a function does with a handle. */
type Role = 'creates' | 'destroys' | 'reads' | 'sets';

function roleOf({ parameters }: ApiFunction): Role | undefined {
  if (parameters.some((each) => each.kind === 'newHandle' && !each.ignored)) return 'creates';
  if (parameters.some((each) => each.kind === 'handle' && each.lifetime === 'destroyed')) return 'destroys';
  const value = parameters.find(({ kind }) => kind === 'attributeValue');
  return value && (value.direction === 'in' ? 'sets' : 'reads');
}

/** The function that does this with a type, the keyword of the handle, and the argument with the tag if there is one. */
export function functionThat(
  role: Role,
  type: HandleType,
): { name: string; handle: string; tag: Record<string, number> } {
  for (const callable of api.functions) {
    if (roleOf(callable) !== role) continue;
    for (const each of callable.parameters) {
      if (each.kind !== (role === 'creates' ? 'newHandle' : 'handle') || !('family' in each)) continue;
      const found = { name: callable.name, handle: each.name };
      if (each.selectedBy && each.family === type.family) return { ...found, tag: { [each.selectedBy]: type.tag } };
      if (each.type === type.name && (role === 'creates' || role === 'destroys')) return { ...found, tag: {} };
    }
  }
  throw new Error(`the spec has no function that ${role} a ${type.name}`);
}
