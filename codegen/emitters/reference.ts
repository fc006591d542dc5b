// docs/reference.md, the one generated file that is committed.
import type { Api, ApiFunction, Enum, HandleType } from '../../spec/model.js';
import { ruleText } from '../link/formula.js';
import { attributeFacts } from '../link/types.js';
import { BANNER, type GeneratedFile } from '../output.js';
import { joinLines, parameterText, statusTexts } from './text.js';

const code = (text: string): string => `\`${text}\``;
const prose = (text: string): string => text.replace(/[*<[]/g, '\\$&').replaceAll('\n', '\n\n');

function table(headings: string[], rows: string[][]): string[] {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [line(headings), line(headings.map(() => '---')), ...rows.map(line), ''];
}

function describeFunction(callable: ApiFunction, api: Api): string[] {
  const rows = callable.parameters.map((each) => [
    code(each.name) +
      (each.kind === 'attributeSize'
        ? ' (C only)'
        : each.keyword === each.name
          ? ''
          : `, keyword ${code(each.keyword)}`),
    code(each.cType),
    each.direction,
    prose(parameterText(each)),
  ]);
  const twin = api.functions.find(({ name }) => name === callable.query);
  const placeholders = twin?.parameters.filter(({ ignored }) => ignored).map(({ name }) => code(name));
  return [
    `### ${callable.name}`,
    '',
    prose(callable.description),
    '',
    ...table(['parameter', 'C type', 'direction', 'meaning'], rows),
    ...statusTexts(callable).map(([status, causes]) => `- ${code(status)}: ${prose(causes)}`),
    '',
    ...(twin ? [`${code(twin.name)} ignores ${placeholders?.join(', ')}.`, ''] : []),
    ...(callable.method ? [`In the owned layer: ${code(callable.method)}.`, ''] : []),
  ];
}

function describeHandle({ name, tagName, tag, className, description, attributes }: HandleType, api: Api): string[] {
  const rows = attributes.map((each) => [
    `${code(each.name)} = ${each.value}`,
    code(each.field),
    attributeFacts(each, api),
    prose([each.description, ...each.rules.map((rule) => `Must be ${ruleText(rule)}.`)].join(' ')),
  ]);
  return [
    `### ${name}`,
    '',
    `${prose(description)} Tag ${code(tagName)} = ${tag}; constructor ${code(className)}.`,
    '',
    ...(rows.length > 0 ? table(['attribute', 'owned layer', 'type', 'meaning'], rows) : []),
  ];
}

function describeEnum({ name, className, description, members }: Enum): string[] {
  const rows = members.map((each) => [
    code(each.name),
    String(each.value),
    prose(each.description) + (each.libxc?.length ? ` Libxc: ${each.libxc.join(' + ')}.` : ''),
  ]);
  return [
    `### ${name}`,
    '',
    `${prose(description)} Class ${code(className)}.`,
    '',
    ...table(['member', 'value', 'meaning'], rows),
  ];
}

export function emitReference(api: Api): GeneratedFile[] {
  const functions = api.functions.filter(({ queryOf }) => !queryOf);
  const text = joinLines([
    `<!-- ${BANNER} -->`,
    '',
    '# API reference',
    '',
    `The interface of cuEST ${api.version.join('.')}. Every function returns \`CUEST_STATUS_SUCCESS\` or a listed status;`,
    '"(ours)" marks a cause that cuEST does not document. A function with workspaces has a `WorkspaceQuery` twin, which',
    'takes `xWorkspaceDescriptor` for each `xWorkspace` and writes the size there. In shapes, `nao` counts the orbital',
    'basis functions, `naux` the fitting functions, `natom` the atoms and `npoint` the points of a grid or cavity.',
    '',
    ...[...new Set(functions.map(({ area }) => area))].flatMap((area) => [
      `## ${area}`,
      '',
      ...functions.filter((each) => each.area === area).flatMap((each) => describeFunction(each, api)),
    ]),
    '## Additions in cuest_ext.h',
    '',
    ...table(
      ['function', 'returns', 'meaning'],
      api.extensions.map((each) => [code(each.name), each.returns, prose(each.description)]),
    ),
    '## Handles and their attributes',
    '',
    ...api.handles.flatMap((each) => describeHandle(each, api)),
    '## Enums',
    '',
    ...api.enums.filter(({ role }) => role === 'value').flatMap(describeEnum),
    '## Limits',
    '',
    ...table(
      ['name', 'value', 'meaning'],
      api.limits.map((each) => [code(each.name), String(each.value), prose(each.description)]),
    ),
  ]);
  return [{ path: 'reference.md', text }];
}
