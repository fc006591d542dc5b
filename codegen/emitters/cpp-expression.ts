import type { Expression } from '../../spec/model.js';
import { camelCase } from '../names.js';

/** A formula in C++, where the arguments are in `call` and sibling attributes in `attributes`. */
export function cppExpression(tree: Expression): string {
  const argument = (name: string, isArray: boolean): string => `call.${name}${isArray ? '[i]' : ''}`;
  switch (tree.kind) {
    case 'constant':
      return `double(${tree.value})`;
    case 'argument':
      return `double(${argument(tree.name, tree.isArray)})`;
    case 'attribute':
      return `double(attributes.${camelCase(tree.name)})`;
    case 'dimension':
      return `${argument(tree.of, tree.isArray)}.object().dimension("${tree.name}")`;
    case 'lookup':
      return `std::array<double, ${tree.values.length}>{${tree.values.join(', ')}}[call.${tree.of}]`;
    case 'binary':
      return `(${cppExpression(tree.left)} ${tree.operator} ${cppExpression(tree.right)})`;
    case 'conditional':
      return `(${cppExpression(tree.test)} ? ${cppExpression(tree.yes)} : ${cppExpression(tree.no)})`;
    case 'sum':
      return `sumOver(call.${tree.over}.size(), [&](size_t i) { return ${cppExpression(tree.term)}; })`;
  }
}
