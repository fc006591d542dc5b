// cuest-ts/bindings: enums, classes and keyword functions, and the model by which the runtime checks each call.
import { enumOf } from '../../spec/lookup.js';
import type { Api, ApiFunction, Enum, Parameter } from '../../spec/model.js';
import { BANNER, type GeneratedFile } from '../output.js';
import { docComment, indent, joinLines, parameterText, statusTexts } from './text.js';

export const typescriptFile = (name: string, lines: string[]): GeneratedFile => ({
  path: `ts/${name}.ts`,
  text: joinLines([`// ${BANNER}`, ...lines]),
});

function declareEnum({ className, description, members }: Enum): string[] {
  const lines = members.flatMap((member) => [...docComment(member.description), `${member.name} = ${member.value},`]);
  return [...docComment(description), `export enum ${className} {`, ...indent(lines), '}', ''];
}

/** A constructor, and the type of what it makes, under one name. */
function declareClass(name: string, description: string, type: string, constructor: string): string[] {
  const comment = docComment(description);
  return [...comment, `export type ${name} = ${type};`, ...comment, `export const ${name} = ${constructor};`, ''];
}

function declareClasses(api: Api): string[] {
  const holders = api.families.flatMap(({ name, holder }) => (holder ? [{ name, holder }] : []));
  return [
    ...holders.flatMap(({ name, holder }) =>
      declareClass(holder, `Holds ${name} of any type.`, `Handle<'${holder}'>`, `handleClass('${holder}')`),
    ),
    ...api.handles.flatMap(({ className, description, family }) => {
      const holder = holders.find(({ name }) => name === family)?.holder;
      return holder
        ? declareClass(className, `${description} Makes an empty ${holder}, which fixes no type.`, holder, holder)
        : declareClass(className, description, `Handle<'${className}'>`, `handleClass('${className}')`);
    }),
    ...api.enums
      .filter(({ role }) => role === 'value')
      .flatMap(({ name, className }) => {
        const types = `'${name}', enums.${className}`;
        return declareClass(
          `data_${name}`,
          `A box for one ${className}.`,
          `Box<${types}>`,
          `enumBox<${types}>('${name}')`,
        );
      }),
    ...api.externals.flatMap(({ name }) =>
      declareClass(`data_${name}`, `A box for one ${name}.`, `WideBox<'${name}'>`, `wideBox('${name}')`),
    ),
  ];
}

function keywordType(parameter: Parameter, api: Api): string {
  switch (parameter.kind) {
    case 'scalar':
      return parameter.type === 'double' ? 'number' : parameter.boolean ? 'Integer | boolean' : 'Integer';
    case 'enum':
      return `enums.${enumOf(api, parameter.type)?.className} | bigint`;
    case 'handle':
    case 'newHandle':
      return parameter.classNames.map((name) => `classes.${name}`).join(' | ');
    case 'handleArray':
      return `readonly classes.${parameter.classNames[0]}[]`;
    case 'array':
      if (parameter.memory === 'device') return 'Pointer';
      return `Sequence<${parameter.type === 'double' ? 'number' : 'Integer'}>${parameter.ifNull ? '' : ' | null'}`;
    case 'box':
      return `${enumOf(api, parameter.type) ? 'classes' : 'boxes'}.data_${parameter.type}`;
    case 'attributeValue':
      return 'AnyBox';
    default:
      return 'Integer';
  }
}

function declareFunction(callable: ApiFunction, api: Api): string[] {
  const keywords = callable.parameters
    .filter(({ kind }) => kind !== 'attributeSize')
    .flatMap((each) => {
      const address = each.kind === 'workspace' || each.kind === 'descriptor' ? " The struct's `.pointer`." : '';
      return [...docComment(parameterText(each) + address), `${each.keyword}: ${keywordType(each, api)};`];
    });
  const statuses = statusTexts(callable).map(([status, causes]) => `- \`${status}\`: ${causes}`);
  return [
    ...docComment(callable.description, '', '@returns `CUEST_STATUS_SUCCESS`, or:', ...statuses),
    `export function ${callable.name}(keywords: {`,
    ...indent(keywords),
    '}): enums.CuestStatus {',
    `  return functions.${callable.name}(keywords);`,
    '}',
    '',
  ];
}

export function emitTypeScript(api: Api): GeneratedFile[] {
  const extensions = api.extensions.flatMap(({ name, returns, description }) => {
    const type = returns === 'string' ? 'string' : 'number';
    return [...docComment(description), `export const ${name} = (): ${type} => extensions.${name}() as ${type};`, ''];
  });
  return [
    typescriptFile('api', [
      "import type { Api } from '../../spec/model.js';",
      '',
      '// JSON parses several times faster than the same data as code.',
      `export const api: Api = JSON.parse(${JSON.stringify(JSON.stringify(api))});`,
    ]),
    typescriptFile('enums', api.enums.flatMap(declareEnum)),
    typescriptFile('classes', [
      "import { type Box, enumBox, type WideBox, wideBox } from '../../bindings/box.js';",
      "import { type Handle, handleClass } from '../../bindings/handle.js';",
      "import type * as enums from './enums.js';",
      '',
      ...declareClasses(api),
    ]),
    typescriptFile('functions', [
      "import type { AnyBox } from '../../bindings/box.js';",
      "import type * as boxes from '../../bindings/boxes.js';",
      "import { extensions, functions } from '../../bindings/library.js';",
      "import type { Pointer } from '../../bindings/pointer.js';",
      "import type { Integer, Sequence } from '../../bindings/values.js';",
      "import type * as classes from './classes.js';",
      "import type * as enums from './enums.js';",
      '',
      ...api.functions.flatMap((callable) => declareFunction(callable, api)),
      ...extensions,
    ]),
  ];
}
