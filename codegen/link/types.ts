// Enums and handle types, with the names that cuEST forms by rule.
import { enumOf, isExternal, memberName } from '../../spec/lookup.js';
import type { Api, Attribute, Enum, Family, HandleType, NumberType } from '../../spec/model.js';
import type { AreaEntry, AttributeEntry, HandleEntry } from '../../spec/schema.js';
import { camelCase, stemOf } from '../names.js';
import { SpecError, within } from '../problems.js';
import { parseRules, type Resolver } from './formula.js';

/** All that is known before the functions are linked. */
export type Types = Pick<Api, 'limits' | 'externals' | 'families' | 'enums' | 'handles'>;

export const isNumberType = (type: string): type is NumberType =>
  ['int32_t', 'uint32_t', 'uint64_t', 'double'].includes(type);

function makeEnum(name: string, role: Enum['role'], description: string, members: Enum['members']): Enum {
  return { name, className: `Cuest${stemOf(name)}`, role, description, members };
}

export function valueEnum({ name, description, prefix, members }: AreaEntry['enums'][number]): Enum {
  const named = members.map((member) => ({ ...member, name: prefix + member.name }));
  return makeEnum(name, 'value', description, named);
}

export function constants(types: Types): Resolver {
  const all = [...types.limits, ...types.enums.flatMap(({ members }) => members)];
  return (name, member) => {
    const found = member === undefined ? all.find((each) => each.name === name) : undefined;
    return found && { kind: 'constant', value: found.value };
  };
}

function defaultOf({ type, default: given }: AttributeEntry, types: Types): number | string {
  const enumeration = enumOf(types, type);
  const value = enumeration ? enumeration.members.find(({ name }) => name === given)?.value : given;
  if (value === undefined || typeof value !== (type === 'string' ? 'string' : 'number')) {
    throw new SpecError(`needs a default of type ${type}`);
  }
  return value;
}

function linkAttributes(entry: HandleEntry, prefix: string, settable: boolean, types: Types): Attribute[] {
  const constant = constants(types);
  const resolve: Resolver = (name, member) =>
    entry.attributes.some((sibling) => sibling.name === name) ? { kind: 'attribute', name } : constant(name, member);
  return entry.attributes.map((attribute) =>
    within(attribute.name, () => {
      const { name, value, type, boolean, description } = attribute;
      const isNamedType = enumOf(types, type) !== undefined || isExternal(types, type);
      if (!isNumberType(type) && type !== 'string' && !isNamedType) throw new SpecError(`unknown type ${type}`);
      return {
        name: `${prefix}_${name}`,
        shortName: name,
        field: camelCase(name),
        value,
        type,
        boolean,
        default: settable ? defaultOf(attribute, types) : undefined,
        rules: parseRules(attribute, resolve),
        description,
      };
    }),
  );
}

/** A handle type and the enum of its attributes. */
export function linkHandle(entry: HandleEntry, family: Family, types: Types): [HandleType, Enum] {
  const { irregular } = entry;
  const settable = family.name === 'parameters';
  const stem = entry.name + (settable ? 'Parameters' : '');
  const constantName = (word: string): string => `CUEST_${word.toUpperCase()}${settable ? '_PARAMETERS' : ''}`;
  const prefix = constantName(irregular.attributeStem ?? entry.name);
  const handle: HandleType = {
    name: `cuest${stem}_t`,
    stem,
    family: family.name,
    tag: entry.tag,
    tagName: irregular.tagName ?? constantName(entry.name),
    className: irregular.className ?? `cuest${stem}${settable ? '' : 'Handle'}`,
    ownedName: irregular.ownedName ?? stem,
    attributeEnum: `cuest${irregular.attributeStem ?? stem}Attributes_t`,
    attributes: linkAttributes(entry, prefix, settable, types),
    description: entry.description ?? `The ${family.name} of ${entry.name}.`,
  };
  const members = handle.attributes.map((attribute) => ({
    name: attribute.name,
    value: attribute.value,
    description: `${attribute.description} (${attributeFacts(attribute, types)})`,
  }));
  if (members.length === 0)
    members.push({ name: `${prefix}_NONE`, value: 0, description: 'Reserved; calls refuse it.' });
  return [handle, makeEnum(handle.attributeEnum, 'attributes', `Attributes of ${handle.name}.`, members)];
}

/** "double, default 1e-12" */
export function attributeFacts({ type, default: value }: Attribute, types: Pick<Api, 'enums'>): string {
  if (value === undefined) return type;
  return `${type}, default ${memberName(types, type, value) ?? JSON.stringify(value)}`;
}

export function tagEnum(family: Family, handles: readonly HandleType[]): Enum {
  const members = handles
    .filter((handle) => handle.family === family.name)
    .map(({ tagName, tag, name }) => ({ name: tagName, value: tag, description: `Stands for ${name}.` }))
    .sort((a, b) => a.value - b.value);
  return makeEnum(family.enum, 'tags', family.description, members);
}
