// The Python package cuest: cuest.bindings on ctypes, and its type stubs. bindings/python/ has its runtime.
import type { Api, ApiFunction, Enum, Family } from '../../spec/model.js';
import { BANNER, type GeneratedFile } from '../output.js';
import { annotation, attributeTable, C_TYPES, callStatements, indent } from './python-calls.js';
import { joinLines, parameterText, statusTexts, wrap } from './text.js';

/** One public name, as the module defines it and as the stub declares it. */
interface Definition {
  name: string;
  code: string[];
  stub: string[];
}

const same = (name: string, lines: string[]): Definition => ({ name, code: lines, stub: lines });

function docstring(...paragraphs: string[]): string[] {
  const lines = paragraphs.flatMap((text) => {
    const margin = /^ */.exec(text)?.[0] ?? '';
    const escaped = text.trimStart().replaceAll('\\', '\\\\').replaceAll('"', '\\"');
    return wrap(escaped.replaceAll('\n', ' '), 106).map(
      (line, index) => margin + (margin && index ? '    ' : '') + line,
    );
  });
  return lines.length === 1 ? [`"""${lines[0]}"""`] : [`"""${lines[0]}`, ...lines.slice(1), '"""'];
}

const defineClass = (name: string, base: string, description: string, body: string[] = []): Definition =>
  same(name, [
    `class ${name}(${base}):`,
    ...indent([...docstring(description), ...(body.length ? ['', ...body] : [])]),
  ]);

function defineEnum({ className, description, members }: Enum): Definition {
  const lines = members.flatMap((member) => [`${member.name} = ${member.value}`, ...docstring(member.description)]);
  return defineClass(className, '_runtime.Enumeration', description, lines);
}

function defineHandles(api: Api): Definition[] {
  const holderOf = (family: string): string | undefined => api.families.find(({ name }) => name === family)?.holder;
  return [
    ...api.families.flatMap(({ name, holder }) =>
      holder ? [defineClass(holder, '_runtime.Handle', `Holds ${name} of any type.`)] : [],
    ),
    ...api.handles.map(({ className, description, family }) => {
      const holder = holderOf(family);
      return holder
        ? same(className, [`${className} = ${holder}`, ...docstring(`${description} The holder fixes no type.`)])
        : defineClass(className, '_runtime.Handle', description);
    }),
  ];
}

function defineBoxes(api: Api): Definition[] {
  const box = (name: string, base: string, description: string, ...body: string[]): Definition => ({
    ...defineClass(name, `_runtime.${base}`, description, ['__slots__ = ()', ...body]),
    stub: defineClass(name, `_runtime.${base}`, description).stub,
  });
  const data = (type: string, base: string, ...body: string[]): Definition =>
    box(`data_${type}`, base, `A box for one ${type}.`, ...body);
  const integerBox = 'Box[int, SupportsIndex]';
  return [
    box('Pointer', integerBox, 'The address of a device array. Empty, it is null.', '_c_type = c_size_t'),
    ...(['int32_t', 'uint32_t', 'uint64_t'] as const).map((type) =>
      data(type, integerBox, `_c_type = ${C_TYPES[type]}`),
    ),
    data('double', 'RealBox'),
    data('bool', 'BoolBox'),
    data('string', 'StringBox'),
    ...api.enums
      .filter(({ role }) => role === 'value')
      .map(({ name, className }) => data(name, `EnumBox[${className}]`, `_enumeration = ${className}`)),
    ...api.externals.map(({ name }) => data(name, 'ForeignHandleBox')),
  ];
}

function defineFunction(callable: ApiFunction, api: Api): Definition {
  const { name, description } = callable;
  const keywords = callable.parameters.filter(({ kind }) => kind !== 'attributeSize');
  const documentation = docstring(
    description,
    '',
    'Args:',
    ...keywords.map((each) => `    ${each.keyword}: ${parameterText(each)}`),
    '',
    'Returns:',
    '    CUEST_STATUS_SUCCESS, or:',
    ...statusTexts(callable).map(([status, causes]) => `    ${status}: ${causes}`),
  );
  const declaration = [
    `def ${name}(`,
    ...indent(['*,', ...keywords.map((each) => `${each.keyword}: ${annotation(each, api)},`)]),
    ') -> CuestStatus:',
    ...indent(documentation),
  ];
  return { name, code: [...declaration, ...indent(callStatements(callable))], stub: declaration };
}

function defineExtensions(api: Api): Definition[] {
  return api.extensions.map(({ name, returns, description }) => {
    const isText = returns === 'string';
    const stub = [`def ${name}() -> ${isText ? 'str' : 'int'}:`, ...indent(docstring(description))];
    const body = [`return _runtime.${isText ? 'text' : 'count'}_from("${name}")`];
    return { name, code: [...stub, ...indent(body)], stub };
  });
}

/** The box class of each attribute, by the tag of its handle and its own number. */
function defineAttributeTable(family: Family, api: Api): string[] {
  const rows = api.handles
    .filter((handle) => handle.family === family.name)
    .flatMap(({ tag, attributes }) =>
      attributes.map(({ name, value, type }) => `(${tag}, ${value}): data_${type},  # ${name}`),
    );
  return [`${attributeTable(family.name)} = {`, ...indent(rows), '}'];
}

const pythonFile = (path: string, ...blocks: string[][]): GeneratedFile => ({
  path: `python/cuest/${path}`,
  text: joinLines([`# ${BANNER}`, ...blocks.flatMap((block) => [...block, '', ''])]),
});

export function emitPython(api: Api): GeneratedFile[] {
  const definitions = [
    ...api.enums.map(defineEnum),
    ...defineHandles(api),
    ...defineBoxes(api),
    ...api.functions.map((callable) => defineFunction(callable, api)),
    ...defineExtensions(api),
  ];
  const publicNames = ['__all__ = [', ...indent(definitions.map(({ name }) => `"${name}",`)), ']'];
  const typing = ['from collections.abc import Collection', 'from typing import Any, SupportsFloat, SupportsIndex', ''];
  const imports = [
    'from __future__ import annotations',
    '',
    `from ctypes import byref, c_size_t, c_void_p, sizeof, ${Object.values(C_TYPES).join(', ')}`,
    ...typing,
    'from . import _runtime',
    'from ._runtime import library as _library',
  ];
  return [
    { path: 'python/cuest/py.typed', text: '' },
    pythonFile('__init__.py', [
      ...docstring('The cuEST interface on the CPU, from cuest-ts. The version is that of the interface.'),
      '',
      'import sys',
      '',
      'if sys.version_info < (3, 10):',
      ...indent(['raise ImportError("cuest needs Python 3.10 or later")']),
      '',
      `__version__ = "${api.version.join('.')}"`,
    ]),
    pythonFile('bindings/__init__.py', [
      ...docstring('Every function of cuest.h, by keyword. Statuses are returned, not raised.'),
      '',
      'from .cuest import *  # noqa: F403',
    ]),
    pythonFile(
      'bindings/cuest.py',
      imports,
      publicNames,
      ...definitions.map(({ code }) => code),
      ...api.families.map((family) => defineAttributeTable(family, api)),
    ),
    pythonFile(
      'bindings/cuest.pyi',
      [...typing, 'from . import _runtime'],
      publicNames,
      ...definitions.map(({ stub }) => stub),
    ),
  ];
}
