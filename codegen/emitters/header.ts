// cuest.h, cuest_ext.h and the linker's list of exports.
import type { Api, ApiFunction, Enum, Extension, Struct } from '../../spec/model.js';
import { BANNER, type GeneratedFile } from '../output.js';
import { docComment, indent, joinLines, parameterText, statusTexts } from './text.js';

export function prototype({ name, parameters }: ApiFunction, unnamedPlaceholders = false): string[] {
  const declarations = parameters.map(({ cType, name, ignored }, index) => {
    const shown = ignored && unnamedPlaceholders ? `/* ${name} */` : name;
    const gap = cType.endsWith('*') && shown === name ? '' : ' ';
    return `    ${cType}${gap}${shown}${index + 1 < parameters.length ? ',' : ')'}`;
  });
  return [`cuestStatus_t ${name}(`, ...declarations];
}

function declareFunction(callable: ApiFunction): string[] {
  const [first, ...rest] = prototype(callable);
  return [
    ...docComment(
      callable.description,
      '',
      ...callable.parameters.map((each) => `@param[${each.direction}] ${each.name} ${parameterText(each)}`),
      ...statusTexts(callable).map(([status, causes]) => `@retval ${status} ${causes}`),
    ),
    `CUESTAPI ${first}`,
    `${rest.join('\n')};`,
    '',
  ];
}

function declareEnum({ name, description, members }: Enum): string[] {
  const lines = members.flatMap((member) => [...docComment(member.description), `${member.name} = ${member.value},`]);
  return [...docComment(description), 'typedef CUEST_ENUM {', ...indent(lines), `} ${name};`, ''];
}

function declareStruct({ name, description, fields }: Struct): string[] {
  const lines = fields.flatMap((field) => [...docComment(field.description), `${field.type} ${field.name};`]);
  return [...docComment(description), 'typedef struct {', ...indent(lines), `} ${name};`, ''];
}

function declareExtension({ name, returns, description }: Extension): string[] {
  return [
    ...docComment(description),
    `CUESTAPI ${returns === 'string' ? 'const char *' : `${returns} `}${name}(void);`,
    '',
  ];
}

/** CUDA's own declaration where there is one, since C99 allows no second typedef. */
function declareExternal({ name, struct, header }: Api['externals'][number]): string[] {
  return [
    `#if __has_include(<${header}>)`,
    `#include <${header}>`,
    '#else',
    `typedef struct ${struct} *${name};`,
    '#endif',
  ];
}

function header(name: string, preamble: string[], declarations: string[]): GeneratedFile {
  const guard = `${name.replace('.', '_').toUpperCase()}_`;
  const inCpp = (line: string): string[] => ['#ifdef __cplusplus', line, '#endif', ''];
  return {
    path: `include/${name}`,
    text: joinLines([
      `/* ${BANNER} */`,
      `#ifndef ${guard}`,
      `#define ${guard}`,
      '',
      ...preamble,
      '',
      ...inCpp('extern "C" {'),
      ...declarations,
      ...inCpp('}'),
      '#endif',
    ]),
  };
}

export function emitHeaders(api: Api): GeneratedFile[] {
  const [major, minor, patch] = api.version;
  const preamble = `#include <stddef.h>
#include <stdint.h>

#define CUEST_VER_MAJOR ${major}
#define CUEST_VER_MINOR ${minor}
#define CUEST_VER_PATCH ${patch}
#define CUEST_VERSION ${10000 * major + 100 * minor + patch}

#define CUESTAPI __attribute__((visibility("default")))

/* Lets C++ hold a value that is no member, as C can, so that a call can refuse it. */
#ifdef __cplusplus
#define CUEST_ENUM enum : int
#else
#define CUEST_ENUM enum
#endif`;
  const declarations = [
    ...api.structs.flatMap(declareStruct),
    ...api.handles.flatMap(({ name, description }) => [...docComment(description), `typedef void *${name};`]),
    '',
    ...api.enums.flatMap(declareEnum),
    ...api.functions.flatMap(declareFunction),
  ];
  const symbols = [...api.functions, ...api.extensions].map(({ name }) => `    ${name};`);
  return [
    header('cuest.h', [preamble, '', ...api.externals.flatMap(declareExternal)], declarations),
    header('cuest_ext.h', ['#include "cuest.h"'], api.extensions.flatMap(declareExtension)),
    {
      path: 'native/exports.map',
      text: joinLines([`/* ${BANNER} */`, '{', '  global:', ...symbols, '  local: *;', '};']),
    },
  ];
}
