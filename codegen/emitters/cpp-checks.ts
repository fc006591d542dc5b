// The statements with which an entry point checks its arguments and gathers them in `call`.
import { shapeText } from '../../spec/evaluate.js';
import { enumOf, handleNamed } from '../../spec/lookup.js';
import type { Api, ApiFunction, Formula, HandleType, Parameter, Rule } from '../../spec/model.js';
import { ruleText } from '../link/formula.js';
import { statusName } from '../names.js';
import { cppExpression } from './cpp-expression.js';
import { keepArray } from './cpp-trace.js';
import { attributeStruct, familyConstant } from './cpp-types.js';
import { indent } from './text.js';

const COMPARISONS = {
  '<': 'less',
  '<=': 'less_equal',
  '>': 'greater',
  '>=': 'greater_equal',
  '==': 'equal_to',
  '!=': 'not_equal_to',
};

function checkValue(label: string, value: string, type: string, rules: readonly Rule[]): string[] {
  const checks = rules.map((rule) => {
    const parts = [`std::${COMPARISONS[rule.operator]}()`, cppExpression(rule.bound.tree), `"${ruleText(rule)}"`];
    const check = `requireRule("${label}", ${value}, ${parts.join(', ')}, ${rule.status});`;
    return rule.when ? `if (${cppExpression(rule.when.tree)}) ${check}` : check;
  });
  return type === 'double' ? [`requireFinite("${label}", ${value});`, ...checks] : checks;
}

/** A function that refuses bad values in a set of parameters. */
export function defineAttributeCheck(handle: HandleType, api: Api): string[] {
  const checks = handle.attributes.flatMap(({ name, field, type, rules }) => [
    ...(enumOf(api, type) ? [`requireMember("${name}", attributes.${field}, ${statusName('INVALID_ARGUMENT')});`] : []),
    ...checkValue(name, `attributes.${field}`, type, rules),
  ]);
  const signature = `void checkAttributes(const ${attributeStruct(handle)}&${checks.length > 0 ? ' attributes' : ''})`;
  return checks.length > 0 ? [`${signature} {`, ...indent(checks), '}', ''] : [`${signature} {}`, ''];
}

export function kindOf(parameter: { type?: string; family?: string; selectedBy?: string }, api: Api): string {
  if (parameter.type) return `${attributeStruct(handleNamed(api, parameter.type))}::kKind`;
  return `kindOf(${parameter.selectedBy})`;
}

export function defineKindLookup(family: Api['families'][number], api: Api): string[] {
  const cases = api.handles
    .filter((handle) => handle.family === family.name)
    .map((handle) => `case ${handle.tagName}: return ${attributeStruct(handle)}::kKind;`);
  const fallback = `return {${familyConstant(family.name)}, tag, "handle of any known type"};`;
  return [`Kind kindOf(${family.enum} tag) {`, ...indent(['switch (tag) {', ...indent(cases), '}', fallback]), '}', ''];
}

const lengthOf = (name: string, shape: readonly Formula[]): string =>
  `lengthOf("${name} (${shapeText(shape)})", ${shape.map(({ tree }) => cppExpression(tree)).join(' * ')})`;

function gather(parameter: Parameter, api: Api): string[] {
  const { name } = parameter;
  const field = `call.${name}`;
  switch (parameter.kind) {
    case 'enum':
      return [`requireMember("${name}", ${name}, ${parameter.ifNoMember});`, `${field} = ${name};`];
    case 'handle': {
      const found = `findObject("${name}", ${name}, ${kindOf(parameter, api)})`;
      if (!parameter.type) return [`${field} = ${found};`];
      if (parameter.family !== 'parameters') return [`${field} = requireUsable("${name}", ${found});`];
      const struct = attributeStruct(handleNamed(api, parameter.type));
      return [`${field} = Ref<ObjectWith<${struct}>>(${found})->attributes;`, `checkAttributes(${field});`];
    }
    case 'handleArray':
      return [
        `findObjects("${name}", ${name}, ${lengthOf(name, parameter.shape)}, ${kindOf(parameter, api)}, ${field});`,
      ];
    case 'array': {
      const assignment = `${field} = {${name}, ${lengthOf(name, parameter.shape)}};`;
      return [parameter.ifNull ? assignment : `if (${name}) ${assignment}`];
    }
    case 'descriptor':
      return parameter.direction === 'in' ? [`${field} = *${name};`] : [];
    case 'newHandle':
    case 'workspace':
      return [];
    default:
      return [`${field} = ${name};`];
  }
}

function checkContents(parameter: Parameter): string[] {
  if (parameter.kind !== 'scalar' && parameter.kind !== 'array') return [];
  if (parameter.direction !== 'in') return [];
  const isOptionalData = parameter.kind === 'array' && parameter.memory === 'device' && !parameter.ifNull;
  return isOptionalData ? [] : checkValue(parameter.name, `call.${parameter.name}`, parameter.type, parameter.rules);
}

export const checkPointers = ({ parameters }: ApiFunction): string[] =>
  parameters.flatMap(({ name, ifNull }) => (ifNull ? [`requireNonNull("${name}", ${name}, ${ifNull});`] : []));

/** No array is read before all that its shape depends on has passed: single values, then host arrays, then the rest. */
export function checkArguments({ parameters }: ApiFunction, api: Api): string[] {
  const used = parameters.filter(({ ignored }) => !ignored);
  const single = used.filter((each) => !('shape' in each));
  const arrays = used.filter((each) => 'shape' in each);
  const isOnDevice = (each: Parameter): number => Number(each.kind === 'array' && each.memory === 'device');
  return [
    ...single.flatMap((each) => gather(each, api)),
    ...single.flatMap(checkContents),
    ...arrays
      .sort((a, b) => isOnDevice(a) - isOnDevice(b))
      .flatMap((each) => [
        ...gather(each, api),
        ...(each.direction === 'in' ? keepArray(each) : []),
        ...checkContents(each),
      ]),
  ];
}
