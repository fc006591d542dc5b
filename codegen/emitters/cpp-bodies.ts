// Declares the body that native/calls/ must define for each function, and the checked arguments that it gets.
import { handleNamed } from '../../spec/lookup.js';
import type { Api, ApiFunction, Parameter } from '../../spec/model.js';
import { lowerFirst } from '../../spec/owned.js';
import { stemOf } from '../names.js';
import type { GeneratedFile } from '../output.js';
import { attributeStruct, baseClass, cppHeader, objectClass } from './cpp-types.js';
import { indent } from './text.js';

/** A query shares the body of its function. */
export const bodyName = ({ name, queryOf }: ApiFunction): string => lowerFirst(stemOf(queryOf ?? name));
export const callStruct = ({ name, queryOf }: ApiFunction): string => `${stemOf(queryOf ?? name)}Call`;

/** Destroying and creating a holder of attributes are the same for every type, so the entry point does all of it. */
export const hasBody = ({ parameters }: ApiFunction): boolean =>
  !parameters.some(
    (each) =>
      (each.kind === 'handle' && each.lifetime === 'destroyed') || (each.kind === 'newHandle' && each.selectedBy),
  );

function fieldType(parameter: Parameter, api: Api): string | undefined {
  switch (parameter.kind) {
    case 'handle': {
      if (!parameter.type) return 'Ref<Object>';
      const handle = handleNamed(api, parameter.type);
      return handle.family === 'parameters' ? attributeStruct(handle) : `Ref<${objectClass(handle)}>`;
    }
    case 'handleArray':
      return `std::vector<Ref<${objectClass(handleNamed(api, parameter.type))}>>`;
    case 'array':
      return `std::span<${parameter.direction === 'in' ? 'const ' : ''}${parameter.type}>`;
    case 'descriptor':
      return 'cuestWorkspaceDescriptor_t';
    case 'newHandle':
    case 'workspace':
      return undefined;
    default:
      return parameter.cType;
  }
}

function declareBody(callable: ApiFunction, api: Api): string[] {
  const fields = callable.parameters.flatMap((parameter) => {
    const type = fieldType(parameter, api);
    return type ? [`${type} ${parameter.name}{};`] : [];
  });
  const created = callable.parameters.find((each) => each.kind === 'newHandle')?.type;
  const result = created ? `std::shared_ptr<${baseClass(handleNamed(api, created))}>` : 'void';
  const arenas = callable.parameters
    .filter((each) => each.kind === 'workspace')
    .map(({ persistent }) => `, Arena& ${persistent ? 'persistent' : 'temporary'}`);
  const returned = arenas.length > 0 ? `Work<${result}>` : result;
  return [
    `struct ${callStruct(callable)} {`,
    ...indent(fields),
    '};',
    `${returned} ${bodyName(callable)}(const ${callStruct(callable)}& call${arenas.join('')});`,
    '',
  ];
}

export function emitCppBodies(api: Api): GeneratedFile[] {
  const bodies = api.functions.filter((callable) => hasBody(callable) && !callable.queryOf);
  const includes = ['<span>', '<vector>', '"generated/native/types.h"', '"native/runtime/call.h"'];
  return [
    cppHeader(
      'native/calls.h',
      includes,
      bodies.flatMap((callable) => declareBody(callable, api)),
      'cuest::calls',
    ),
  ];
}
