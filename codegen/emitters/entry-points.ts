// The exported C functions: check, call the body, deliver what it made.
import type { Api, ApiFunction, Family, NewHandleParameter } from '../../spec/model.js';
import { BANNER, type GeneratedFile } from '../output.js';
import { bodyName, callStruct, hasBody } from './cpp-bodies.js';
import { checkArguments, checkPointers, defineAttributeCheck, defineKindLookup, kindOf } from './cpp-checks.js';
import { cppExpression } from './cpp-expression.js';
import { keepArray, recordCall } from './cpp-trace.js';
import { objectClass } from './cpp-types.js';
import { prototype } from './header.js';
import { indent, joinLines } from './text.js';

function defineFactory(family: Family, api: Api): string[] {
  const cases = api.handles
    .filter((handle) => handle.family === family.name)
    .map((handle) => `case ${handle.tagName}: return std::make_unique<${objectClass(handle)}>();`);
  const body = ['switch (tag) {', ...indent(cases), '}', 'return nullptr;'];
  return [`std::unique_ptr<Object> makeObject(${family.enum} tag) {`, ...indent(body), '}', ''];
}

function withoutBody({ parameters }: ApiFunction, api: Api): string[] {
  return parameters.flatMap((parameter) => {
    const { name } = parameter;
    if (parameter.kind === 'enum') return [`requireMember("${name}", ${name}, ${parameter.ifNoMember});`];
    if (parameter.kind === 'handle') return [`destroyObject("${name}", ${name}, ${kindOf(parameter, api)});`];
    return parameter.kind === 'newHandle' ? [`*${name} = registerObject(makeObject(${parameter.selectedBy}));`] : [];
  });
}

function deliver(created: NewHandleParameter, { parameters }: ApiFunction, creation: string): string[] {
  const dimensions = Object.entries(created.dimensions).map(
    ([name, { tree }]) => `{"${name}", ${cppExpression(tree)}}`,
  );
  const parents = parameters
    .filter((each) => each.kind === 'handle' && each.lifetime === 'retained')
    .map(({ name }) => `{"${name}", call.${name}.shared()}`);
  return [
    `const auto object = ${creation};`,
    ...(dimensions.length > 0 ? [`object->dimensions = {${dimensions.join(', ')}};`] : []),
    ...(parents.length > 0 ? [`object->parents = {${parents.join(', ')}};`] : []),
    `*${created.name} = registerObject(object);`,
  ];
}

function withBody(callable: ApiFunction, api: Api): string[] {
  const { parameters } = callable;
  const lines = [`calls::${callStruct(callable)} call;`, ...checkArguments(callable, api)];
  const workspaces = parameters
    .filter((each) => each.kind === 'workspace' || each.kind === 'descriptor')
    .filter(({ kind, direction }) => kind === 'workspace' || direction === 'out')
    .map(({ name, persistent }) => ({ name, arena: persistent ? 'persistent' : 'temporary' }));
  let work = `calls::${bodyName(callable)}(${['call', ...workspaces.map(({ arena }) => arena)].join(', ')})`;

  if (callable.queryOf) {
    return [
      ...lines,
      ...workspaces.map(({ arena }) => `Arena ${arena};`),
      `${work};`,
      ...workspaces.map(({ name, arena }) => `*${name} = sizeOf(${arena});`),
    ];
  }
  if (workspaces.length > 0) {
    lines.push(
      ...workspaces.map(({ name, arena }) => `Arena ${arena} = arenaOn(*${name});`),
      `const auto work = ${work};`,
      ...workspaces.map(({ name, arena }) => `requireRoom("${name}", *${name}, ${arena});`),
    );
    work = 'work()';
  }
  const created = parameters.find((each) => each.kind === 'newHandle');
  if (created) return [...lines, ...deliver(created, callable, work)];
  const results = parameters.filter((each) => each.direction === 'out' && 'type' in each && each.type === 'double');
  const checkResult = ({ name, kind }: (typeof results)[number]): string =>
    `requireFiniteResult("${name}", ${kind === 'box' ? `{${name}, 1}` : `call.${name}`});`;
  return [...lines, `${work};`, ...results.flatMap(keepArray), ...results.map(checkResult)];
}

function defineEntryPoint(callable: ApiFunction, api: Api): string[] {
  const cleared = callable.parameters.filter((each) => each.kind === 'newHandle' && each.clearedOnFailure);
  const statements = [
    ...checkPointers(callable),
    ...cleared.map(({ name }) => `*${name} = nullptr;`),
    ...(hasBody(callable) ? withBody : withoutBody)(callable, api),
  ];
  return [
    `${prototype(callable, true).join('\n')} {`,
    ...indent([
      'trace::Record record;',
      `const cuestStatus_t status = guarded("${callable.name}", [&] {`,
      ...indent(statements),
      '});',
      ...recordCall(callable),
      'return status;',
    ]),
    '}',
    '',
  ];
}

export function emitEntryPoints(api: Api): GeneratedFile[] {
  const text = joinLines([
    `// ${BANNER}`,
    '#include <array>',
    '',
    '#include "generated/native/calls.h"',
    '#include "native/runtime/checks.h"',
    '#include "native/runtime/registry.h"',
    '#include "native/runtime/workspace.h"',
    '#include "native/trace/record.h"',
    '',
    'namespace cuest {',
    '',
    ...api.families.flatMap((family) => defineKindLookup(family, api)),
    ...api.families.filter(({ holder }) => holder).flatMap((family) => defineFactory(family, api)),
    ...api.handles.filter(({ family }) => family === 'parameters').flatMap((each) => defineAttributeCheck(each, api)),
    '}  // namespace cuest',
    '',
    'using namespace cuest;',
    '',
    ...api.functions.flatMap((callable) => defineEntryPoint(callable, api)),
  ]);
  return [{ path: 'native/entry_points.cpp', text }];
}
