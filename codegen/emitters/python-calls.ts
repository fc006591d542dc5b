// The types and statements with which a function of cuest.bindings checks its keywords and calls the library.
import { enumOf } from '../../spec/lookup.js';
import type {
  Api,
  ApiFunction,
  Expression,
  FamilyName,
  HandleParameter,
  NumberType,
  Parameter,
} from '../../spec/model.js';
import { statusName } from '../names.js';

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

export function annotation(parameter: Parameter, api: Api): string {
  const number = (type: NumberType): string => (type === 'double' ? 'SupportsFloat' : 'SupportsIndex');
  switch (parameter.kind) {
    case 'scalar':
      return number(parameter.type);
    case 'enum':
      return `${enumOf(api, parameter.type)?.className} | int`;
    case 'handle':
    case 'newHandle':
      return parameter.classNames.join(' | ');
    case 'handleArray':
      return `Collection[${parameter.classNames[0]}]`;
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

function passage(parameter: Parameter, keywordOf: KeywordOf): Passage {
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
      const [className, another] = parameter.classNames;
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
        check: convert('handles', parameter.classNames[0], length),
        argument: `_runtime.c_array(c_void_p, [each._cell for each in ${keyword}])`,
      };
    case 'array': {
      if (parameter.memory === 'device') return { check: instance('Pointer'), argument: `c_void_p(${keyword}.value)` };
      const type = C_TYPES[parameter.type];
      const array = `_runtime.c_array(${type}, ${keyword})`;
      return parameter.ifNull
        ? { check: convert('numbers', type, length), argument: array }
        : { check: convert('optional_numbers', type, length), argument: `${array} if ${keyword} else None` };
    }
    case 'box':
      return { check: instance('_runtime.Box'), argument: `byref(${cell})` };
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

/** The class that a box must have. For an unknown attribute any will do, since the library refuses it. */
function boxClass(parameter: Parameter, { parameters }: ApiFunction, keywordOf: KeywordOf): string | undefined {
  if (parameter.kind === 'box') return `data_${parameter.type}`;
  if (parameter.kind !== 'attributeValue') return undefined;
  const { family, selectedBy = '' } = parameters.find(({ name }) => name === parameter.owner) as HandleParameter;
  return `${attributeTable(family)}.get((${keywordOf(selectedBy)}, ${keywordOf(parameter.attributeIn)}), _runtime.Box)`;
}

/** C sees at most a box's size, and would take a uint64_t for a double. */
function checkBoxKind(parameter: Parameter, callable: ApiFunction, keywordOf: KeywordOf): string[] {
  const expected = boxClass(parameter, callable, keywordOf);
  if (!expected) return [];
  const { keyword } = parameter;
  return [
    `if _runtime.is_wrong_box("${callable.name}: ${keyword}", ${keyword}, ${expected}):`,
    ...indent([`return CuestStatus.${statusName('INVALID_TYPE')}`]),
  ];
}

export function callStatements(callable: ApiFunction): string[] {
  const { name, parameters } = callable;
  const keywordOf: KeywordOf = (cName) => parameters.find((each) => each.name === cName)?.keyword ?? cName;
  const passages = parameters.map((each) => ({ hasShape: 'shape' in each, ...passage(each, keywordOf) }));
  // A shape refers to single values and to the arrays before it.
  const checks = [...passages]
    .sort((a, b) => Number(a.hasShape) - Number(b.hasShape))
    .flatMap(({ check }) => check ?? []);
  const onSuccess = passages.flatMap((each) => each.onSuccess ?? []);
  return [
    ...checks,
    ...parameters.flatMap((each) => checkBoxKind(each, callable, keywordOf)),
    `status = _library.${name}(`,
    ...indent(passages.map(({ argument }) => `${argument},`)),
    ')',
    ...(onSuccess.length > 0 ? [`if status == CuestStatus.${statusName('SUCCESS')}:`, ...indent(onSuccess)] : []),
    'return CuestStatus(_runtime.noted(status))',
  ];
}
