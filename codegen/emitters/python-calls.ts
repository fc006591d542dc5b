// The types and statements with which a function of cuest.bindings checks its keywords and calls the library.
import type { Api, ApiFunction, Expression, FamilyName, NumberType, Parameter } from '../../spec/model.js';
import { statusName } from '../names.js';
import { enumClass } from './typescript.js';

export const C_TYPES: Record<NumberType, string> = {
  int32_t: 'c_int32',
  uint32_t: 'c_uint32',
  uint64_t: 'c_uint64',
  double: 'c_double',
};

export const indent = (lines: readonly string[]): string[] => lines.map((line) => line && `    ${line}`);

export const attributeTable = (family: FamilyName): string => `_BOXES_OF_${family.toUpperCase()}`;

type KeywordOf = (name: string) => string;

function pythonExpression(tree: Expression, keywordOf: KeywordOf): string {
  const text = (part: Expression): string => pythonExpression(part, keywordOf);
  const argument = (name: string, isArray: boolean): string => keywordOf(name) + (isArray ? '[i]' : '');
  switch (tree.kind) {
    case 'constant':
      return String(tree.value);
    case 'argument':
      return argument(tree.name, tree.isArray);
    case 'attribute':
      throw new Error(`a shape or dimension cannot depend on the attribute ${tree.name}`);
    case 'dimension':
      return `${argument(tree.of, tree.isArray)}._dimension("${tree.name}")`;
    case 'lookup':
      return `{${tree.values.map((value, member) => `${member}: ${value}`).join(', ')}}.get(${keywordOf(tree.of)}, 0)`;
    case 'binary':
      return `(${text(tree.left)} ${tree.operator.replace('&&', 'and').replace('||', 'or')} ${text(tree.right)})`;
    case 'conditional':
      return `(${text(tree.yes)} if ${text(tree.test)} else ${text(tree.no)})`;
    case 'sum':
      return `sum(${text(tree.term)} for i in range(len(${keywordOf(tree.over)})))`;
  }
}

/** The classes that a parameter takes: one, unless a tag selects among the objects. */
function handleClasses({ type, family }: { type?: string; family?: FamilyName }, api: Api): string[] {
  const holder = api.families.find(({ name }) => name === family)?.holder;
  const choices = api.handles.filter((handle) => (type ? handle.name === type : handle.family === family));
  return holder ? [holder] : choices.map(({ className }) => className);
}

export function annotation(parameter: Parameter, api: Api): string {
  const number = (type: NumberType): string => (type === 'double' ? 'SupportsFloat' : 'SupportsIndex');
  switch (parameter.kind) {
    case 'scalar':
      return number(parameter.type);
    case 'enum':
      return `${enumClass(api, parameter.type)} | int`;
    case 'handle':
    case 'newHandle':
      return handleClasses(parameter, api).join(' | ');
    case 'handleArray':
      return `Collection[${handleClasses(parameter, api)[0]}]`;
    case 'array':
      if (parameter.memory === 'device') return 'Pointer';
      // NumPy's arrays are no Sequence to a type checker.
      return `Collection[${number(parameter.type)}]${parameter.ifNull ? '' : ' | None'}`;
    case 'box':
      return `data_${parameter.type}`;
    case 'attributeValue':
      return '_runtime.Box[Any, Any]';
    default:
      return 'SupportsIndex';
  }
}

/** How one parameter gets from Python to C. A check that converts its keyword rebinds it. */
interface Passage {
  check?: string;
  argument: string;
  onSuccess?: string;
}

function passage(parameter: Parameter, keywordOf: KeywordOf, api: Api): Passage {
  const { keyword } = parameter;
  const convert = (converter: string, ...more: string[]): string =>
    `${keyword} = _runtime.${converter}(${[`"${keyword}"`, keyword, ...more].join(', ')})`;
  const instance = (className: string): string => `_runtime.instance("${keyword}", ${keyword}, ${className})`;
  const cell = `${keyword}._cell`;
  const length =
    'shape' in parameter && !parameter.ignored
      ? parameter.shape.map(({ tree }) => pythonExpression(tree, keywordOf)).join(' * ')
      : 'None';

  switch (parameter.kind) {
    case 'scalar': {
      const type = C_TYPES[parameter.type];
      const check = parameter.type === 'double' ? convert('real') : convert('integer', type);
      return { check, argument: `${type}(${keyword})` };
    }
    case 'enum':
      return { check: convert('integer', 'c_int32'), argument: `c_int32(${keyword})` };
    case 'handle':
    case 'newHandle': {
      const [className, another] = handleClasses(parameter, api);
      const check = instance(another ? '_runtime.Handle' : className);
      if (parameter.kind === 'handle') return { check, argument: cell };
      const dimensions = Object.entries(parameter.ignored ? {} : parameter.dimensions).map(
        ([name, { tree }]) => `"${name}": ${pythonExpression(tree, keywordOf)}`,
      );
      const onSuccess = dimensions.length > 0 ? `${keyword}._dimensions = {${dimensions.join(', ')}}` : undefined;
      return { check, argument: `byref(${cell})`, onSuccess };
    }
    case 'handleArray':
      return {
        check: convert('handles', handleClasses(parameter, api)[0], length),
        argument: `_runtime.c_array(c_void_p, [each._cell for each in ${keyword}])`,
      };
    case 'array':
      if (parameter.memory === 'device') return { check: instance('Pointer'), argument: `c_void_p(${keyword}.value)` };
      return {
        check: convert(parameter.ifNull ? 'numbers' : 'optional_numbers', C_TYPES[parameter.type], length),
        argument: `_runtime.c_array(${C_TYPES[parameter.type]}, ${keyword})`,
      };
    case 'box':
      return { check: instance(`data_${parameter.type}`), argument: `byref(${cell})` };
    case 'workspace':
    case 'descriptor':
      return { check: convert('address'), argument: `c_void_p(${keyword})` };
    case 'attributeValue': {
      const onSuccess = parameter.direction === 'out' ? `${keyword}._adopt()` : undefined;
      return { check: instance('_runtime.Box'), argument: `byref(${cell})`, onSuccess };
    }
    case 'attributeSize':
      return { argument: `c_size_t(sizeof(${keywordOf(parameter.sizeOf)}._cell))` };
  }
}

/** C sees only a box's size, and would take a uint64_t for a double. The library refuses an unknown attribute. */
function checkBoxKind({ parameters }: ApiFunction, keywordOf: KeywordOf): string[] {
  const box = parameters.find((each) => each.kind === 'attributeValue');
  const owner = parameters.filter((each) => each.kind === 'handle').find(({ selectedBy }) => selectedBy);
  if (!box || !owner?.selectedBy) return [];
  const key = `(${keywordOf(owner.selectedBy)}, ${keywordOf(box.attributeIn)})`;
  return [
    `if not isinstance(${box.keyword}, ${attributeTable(owner.family)}.get(${key}, _runtime.Box)):`,
    ...indent([`return CuestStatus.${statusName('INVALID_TYPE')}`]),
  ];
}

export function callStatements(callable: ApiFunction, api: Api): string[] {
  const { name, parameters } = callable;
  const keywordOf: KeywordOf = (cName) => parameters.find((each) => each.name === cName)?.keyword ?? cName;
  const passages = parameters.map((each) => ({ hasShape: 'shape' in each, ...passage(each, keywordOf, api) }));
  // A shape refers to single values and to the arrays before it.
  const checks = [...passages]
    .sort((a, b) => Number(a.hasShape) - Number(b.hasShape))
    .flatMap(({ check }) => check ?? []);
  const onSuccess = passages.flatMap((each) => each.onSuccess ?? []);
  return [
    ...checks,
    ...checkBoxKind(callable, keywordOf),
    `status = _library.${name}(`,
    ...indent(passages.map(({ argument }) => `${argument},`)),
    ')',
    ...(onSuccess.length > 0 ? [`if status == CuestStatus.${statusName('SUCCESS')}:`, ...indent(onSuccess)] : []),
    'return CuestStatus(status)',
  ];
}
