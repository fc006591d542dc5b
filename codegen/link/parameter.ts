// Decides what kind of thing a parameter is, and its C type.
import { enumOf } from '../../spec/lookup.js';
import type { FamilyName, Formula, Parameter } from '../../spec/model.js';
import type { ParameterEntry } from '../../spec/schema.js';
import { statusName } from '../names.js';
import { SpecError } from '../problems.js';
import { parseFormula, parseRules, type Resolver } from './formula.js';
import { isNumberType, type Types } from './types.js';

const WORKSPACE = 'cuestWorkspace_t';
export const DESCRIPTOR = 'cuestWorkspaceDescriptor_t';

/** Of one type, or else of any in the family. */
function classNamesOf({ family, type }: { family: FamilyName; type?: string }, types: Types): string[] {
  const holder = types.families.find(({ name }) => name === family)?.holder;
  const choices = types.handles.filter((each) => (type ? each.name === type : each.family === family));
  return holder ? [holder] : choices.map(({ className }) => className);
}

export function linkParameter(
  entry: ParameterEntry,
  siblings: readonly ParameterEntry[],
  types: Types,
  resolve: Resolver,
): Parameter {
  const { name, type, direction, description, memory, selectedBy, attributeIn, sizeOf, persistent } = entry;
  const formula = (text: string): Formula => parseFormula(text, resolve);
  const typeOfSibling = (sibling: string): string => {
    const found = siblings.find((each) => each.name === sibling);
    if (!found) throw new SpecError(`there is no parameter ${sibling}`);
    return found.type;
  };
  for (const sibling of [attributeIn, sizeOf, entry.mayAlias]) if (sibling) typeOfSibling(sibling);

  const byValue = { name, keyword: entry.keyword ?? name, direction, description, ignored: false, cType: type };
  const byPointer = {
    ...byValue,
    cType: `${direction === 'in' ? 'const ' : ''}${type} *`,
    ifNull: entry.nullable ? undefined : statusName(entry.ifNull),
  };
  const handle = types.handles.find((each) => each.name === type);
  const isEnum = enumOf(types, type) !== undefined;

  if ((memory === undefined) !== (entry.shape === undefined)) throw new SpecError('an array needs memory and shape');
  if (memory && entry.shape) {
    const shape = entry.shape.map(formula);
    if (memory === 'host' && direction !== 'in') throw new SpecError('a host array must be an input');
    if (handle && memory === 'host') {
      const classNames = classNamesOf({ family: handle.family, type }, types);
      return { ...byPointer, kind: 'handleArray', type, classNames, shape };
    }
    if (!isNumberType(type)) throw new SpecError(`a ${memory} array cannot hold ${type}`);
    const { mayAlias, defaultsToZeros } = entry;
    const rules = parseRules(entry, resolve);
    return { ...byPointer, kind: 'array', type, memory, shape, rules, mayAlias, defaultsToZeros };
  }

  if (handle || selectedBy) {
    const family = selectedBy && types.families.find((each) => each.enum === typeOfSibling(selectedBy))?.name;
    const named = handle ? { family: handle.family, type } : family && { family, selectedBy };
    if (!named) throw new SpecError(`${selectedBy} is not an enum of tags`);
    const choice = { ...named, classNames: classNamesOf(named, types) };
    if (direction === 'out') {
      const dimensions = Object.fromEntries(
        Object.entries(entry.dimensions).map(([key, text]) => [key, formula(text)]),
      );
      const cType = handle ? `${type} *` : 'void **';
      return {
        ...byPointer,
        ...choice,
        kind: 'newHandle',
        cType,
        dimensions,
        clearedOnFailure: entry.clearedOnFailure,
      };
    }
    const cType = handle ? type : entry.lifetime === 'destroyed' ? 'void *' : byPointer.cType;
    return { ...byPointer, ...choice, kind: 'handle', cType, lifetime: entry.lifetime };
  }

  if (attributeIn) {
    const owner = siblings.find((each) => each.selectedBy)?.name;
    if (!owner) throw new SpecError('an attribute needs a handle with selectedBy beside it');
    return { ...byPointer, kind: 'attributeValue', attributeIn, owner };
  }
  if (sizeOf) return { ...byValue, kind: 'attributeSize', sizeOf };
  if (type === WORKSPACE) return { ...byPointer, kind: 'workspace', cType: `${type} *`, persistent };
  if (type === DESCRIPTOR) return { ...byPointer, kind: 'descriptor', persistent };

  const numberType = type === 'int' ? 'int32_t' : type;
  if (!isNumberType(numberType) && !isEnum) throw new SpecError(`unknown type ${type}`);
  if (direction !== 'in') return { ...byPointer, kind: 'box', type };
  if (!isNumberType(numberType)) return { ...byValue, kind: 'enum', type, ifNoMember: statusName(entry.ifNoMember) };
  return { ...byValue, kind: 'scalar', type: numberType, boolean: entry.boolean, rules: parseRules(entry, resolve) };
}
