// The C++ side of the spec's types: limits, attribute structs, and the base class of each object.
import { memberName } from '../../spec/lookup.js';
import type { Api, Attribute, Enum, HandleType } from '../../spec/model.js';
import { camelCase, stemOf, upperFirst } from '../names.js';
import { BANNER, type GeneratedFile } from '../output.js';
import { indent, joinLines } from './text.js';

export function cppHeader(path: string, includes: string[], lines: string[], namespace = 'cuest'): GeneratedFile {
  const preamble = [`// ${BANNER}`, '#pragma once', '', ...includes.map((name) => `#include ${name}`), ''];
  return {
    path,
    text: joinLines([...preamble, `namespace ${namespace} {`, '', ...lines, `}  // namespace ${namespace}`]),
  };
}

/** The body's own class derives from the base; parameters and results are nothing but their attributes. */
export const objectClass = ({ stem }: HandleType): string => `${stem}Object`;
export const baseClass = (handle: HandleType): string =>
  handle.family === 'objects' ? `${handle.stem}Base` : objectClass(handle);
export const attributeStruct = ({ stem, family }: HandleType): string =>
  family === 'parameters' ? stem : `${stem}Attributes`;
export const familyConstant = (family: string): string => `Family::k${upperFirst(family)}`;

function declareField({ type, field, default: value }: Attribute, api: Api): string {
  const initial = value === undefined ? '' : ` = ${memberName(api, type, value) ?? JSON.stringify(value)}`;
  return `${type === 'string' ? 'std::string' : type} ${field}${initial};`;
}

function declareHandle(handle: HandleType, api: Api): string[] {
  const struct = attributeStruct(handle);
  const lastAttribute = Math.max(-1, ...handle.attributes.map(({ value }) => value));
  const cases = handle.attributes.map(
    ({ name, shortName, field }) => `if (attribute == ${name}) return {"${shortName}", ${field}};`,
  );
  return [
    `struct ${struct} {`,
    ...indent([
      `static constexpr Kind kKind{${familyConstant(handle.family)}, ${handle.tagName}, "${handle.name}", ${lastAttribute}};`,
      ...handle.attributes.map((attribute) => declareField(attribute, api)),
      '',
      `AttributeRef find(int${cases.length > 0 ? ' attribute' : ''}) {`,
      ...indent([...cases, 'return {};']),
      '}',
    ]),
    '};',
    `using ${baseClass(handle)} = ObjectWith<${struct}>;`,
    ...(handle.family === 'objects' ? [`struct ${objectClass(handle)};`] : []),
    '',
  ];
}

function declareMembership({ name, members }: Enum): string[] {
  const values = members.map(({ value }) => value).join(', ');
  return [`constexpr bool isMember(${name} value) { return isAmong(value, {${values}}); }`];
}

function declareLibxcTable({ name, members }: Enum): string[] {
  const cases = members.map((member) => {
    const names = (member.libxc ?? []).map((each) => `"${each}"`).join(', ');
    return `case ${member.name}: return {${JSON.stringify(member.description)}, {${names}}};`;
  });
  return [
    `inline Composition compositionOf(${name} value) {`,
    ...indent(['switch (value) {', ...indent(cases), '}', `throw std::invalid_argument("no such ${stemOf(name)}");`]),
    '}',
    '',
  ];
}

export function emitCppTypes(api: Api): GeneratedFile[] {
  const limits = api.limits.flatMap(({ name, value, description }) => {
    const type = Number.isInteger(value) && value < 2 ** 31 ? 'int' : 'double';
    return [`// ${description}`, `inline constexpr ${type} k${upperFirst(camelCase(name))} = ${value};`, ''];
  });
  const types = [
    ...api.enums.filter(({ role }) => role !== 'attributes').flatMap(declareMembership),
    '',
    ...api.handles.flatMap((handle) => declareHandle(handle, api)),
  ];
  const compositions = [
    'struct Composition {',
    ...indent(['std::string description;', 'std::vector<std::string> libxcNames;']),
    '};',
    '',
    ...api.enums.filter(({ members }) => members.some(({ libxc }) => libxc)).flatMap(declareLibxcTable),
  ];
  const cuestHeader = '"generated/include/cuest.h"';
  return [
    cppHeader('native/limits.h', [], limits, 'cuest::limits'),
    cppHeader('native/types.h', ['<string>', cuestHeader, '"native/runtime/object.h"'], types),
    cppHeader('native/functionals.h', ['<stdexcept>', '<string>', '<vector>', cuestHeader], compositions),
  ];
}
