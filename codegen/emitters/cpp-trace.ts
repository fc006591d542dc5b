// The statements with which an entry point records its call.
import type { ApiFunction, Parameter } from '../../spec/model.js';
import { cppExpression } from './cpp-expression.js';
import { indent } from './text.js';

/** For an input as soon as its span is made, since the call may write over it; for an output, after the work. */
export function keepArray(parameter: Parameter): string[] {
  const { name } = parameter;
  if (parameter.kind === 'handleArray')
    return [`if (record) record.keepHandles("${name}", ${name}, call.${name}.size());`];
  if (parameter.kind !== 'array') return [];
  const shape = parameter.shape.map(({ tree }) => cppExpression(tree)).join(', ');
  return [`if (record) record.keep("${name}", call.${name}, {${shape}});`];
}

function recordArgument(parameter: Parameter): string {
  const record = (method: string, ...more: unknown[]): string =>
    `record.${method}(${[`"${parameter.name}"`, parameter.name, ...more].join(', ')});`;
  switch (parameter.kind) {
    case 'scalar':
      return record(parameter.type === 'double' ? 'real' : 'integer');
    case 'enum':
    case 'attributeSize':
      return record('integer');
    case 'handle':
      return record('handle', parameter.family !== 'objects' && !parameter.selectedBy);
    case 'newHandle':
    case 'box':
      return record(parameter.kind);
    case 'handleArray':
    case 'array':
      return record('array');
    case 'workspace':
      return record('sizes');
    case 'descriptor':
      return record('sizes', parameter.direction === 'out');
    case 'attributeValue':
      return record('attribute', parameter.owner, parameter.attributeIn);
  }
}

export function recordCall(callable: ApiFunction): string[] {
  const used = callable.parameters.filter(({ ignored }) => !ignored);
  const lines = [`record.begin("${callable.name}", status);`, ...used.map(recordArgument)];
  return ['if (record) {', ...indent([...lines, 'record.write();']), '}'];
}
