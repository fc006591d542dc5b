// The classes of the owned layer. Their methods only give names and types: bindings/owned/job.ts does the work.
import { shapeText } from '../../spec/evaluate.js';
import { enumOf, handleNamed } from '../../spec/lookup.js';
import type { Api, ApiFunction, Attribute, HandleType, Parameter } from '../../spec/model.js';
import { isOptional, lowerFirst, outputName, ownedView } from '../../spec/owned.js';
import { attributeFacts } from '../link/types.js';
import { stemOf } from '../names.js';
import type { GeneratedFile } from '../output.js';
import { docComment, indent } from './text.js';
import { typescriptFile } from './typescript.js';

function valueType({ type, boolean }: { type: string; boolean?: boolean }, api: Api): string {
  const enumeration = enumOf(api, type)?.className;
  return enumeration ? `enums.${enumeration}` : boolean ? 'boolean' : type === 'string' ? 'string' : 'number';
}

function typeOf(parameter: Parameter, api: Api): string {
  switch (parameter.kind) {
    case 'handle':
    case 'newHandle':
      return handleNamed(api, parameter.type).ownedName;
    case 'handleArray':
      return `readonly ${handleNamed(api, parameter.type).ownedName}[]`;
    case 'array':
      return parameter.direction === 'in' ? 'ArrayLike<number>' : 'Float64Array';
    default:
      return 'type' in parameter ? valueType(parameter, api) : 'number';
  }
}

function meaning(parameter: Parameter): string {
  if (parameter.kind === 'descriptor')
    return 'A hint, in bytes, for scratch that can be traded for speed. 2 GB by default.';
  const zeros = parameter.kind === 'array' && parameter.defaultsToZeros ? ' Zeros by default.' : '';
  return parameter.description + ('shape' in parameter ? ` Shape ${shapeText(parameter.shape)}.${zeros}` : '');
}

const member = (description: string, declaration: string): string[] => [...docComment(description), `${declaration};`];

const declareInterface = (name: string, members: string[]): string[] =>
  members.length > 0 ? [`export interface ${name} {`, ...indent(members), '}', ''] : [];

/** The types that a method needs, and its parameter list and result in terms of them. */
function describeMethod(callable: ApiFunction, api: Api): { types: string[]; options: string; result: string } {
  const { inputs, options, outputs } = ownedView(callable, api);
  const option = (each: Attribute): string[] =>
    member(`${each.description} (${attributeFacts(each, api)})`, `${each.field}?: ${valueType(each, api)}`);
  const keywords = [
    ...inputs.flatMap((each) =>
      member(meaning(each), `${each.keyword}${isOptional(each) ? '?' : ''}: ${typeOf(each, api)}`),
    ),
    ...options.flatMap(option),
  ];
  const creates = outputs[0]?.kind === 'newHandle';
  const optionsName = `${creates ? typeOf(outputs[0], api) : stemOf(callable.name)}Options`;
  const resultName = `${stemOf(callable.name)}Result`;
  const fields = outputs.flatMap((each) => member(meaning(each), `${outputName(each)}: ${typeOf(each, api)}`));
  return {
    types: [
      ...declareInterface(optionsName, keywords),
      ...(outputs.length > 1 ? declareInterface(resultName, fields) : []),
    ],
    options: keywords.length > 0 ? `options${inputs.every(isOptional) ? '?' : ''}: ${optionsName}` : '',
    result: outputs.length > 1 ? resultName : outputs.length === 1 ? typeOf(outputs[0], api) : 'void',
  };
}

function declareMethods(callable: ApiFunction, api: Api): string[] {
  const { name, method, description, query } = callable;
  const { options, result } = describeMethod(callable, api);
  const args = `'${name}', this, ${options ? 'options' : '{}'}`;
  const creates = callable.parameters.some(({ kind }) => kind === 'newHandle');
  const define = (comment: string, signature: string, value: string): string[] => [
    ...docComment(comment),
    `${signature} {`,
    `  return ${value};`,
    '}',
    '',
  ];
  const wrapped = (value: string): string => (creates ? `new ${result}(${value})` : value);
  const lines = define(description, `${method}(${options}): ${result}`, wrapped(`perform(${args})`));
  if (!query) return lines;
  const background = `As ${method}, but leaves the event loop free.`;
  lines.push(
    ...define(
      background,
      `async ${method}Async(${options}): Promise<${result}>`,
      wrapped(`await performAsync(${args})`),
    ),
  );
  if (!creates) return lines;
  const memory = `The memory that ${method} would take.`;
  return [...lines, ...define(memory, `${lowerFirst(result)}Memory(${options}): MemoryNeeds`, `measure(${args})`)];
}

function declareClass(handle: HandleType, api: Api): string[] {
  const functions = api.functions.filter(({ queryOf }) => !queryOf);
  const isOn = (parameter: Parameter | undefined): boolean =>
    !!parameter && 'type' in parameter && parameter.type === handle.name;
  const methods = functions.filter((each) => each.method && isOn(ownedView(each, api).receiver));
  // An object that needs no other to be made has a constructor.
  const standalone = functions.filter(
    (each) => !ownedView(each, api).receiver && isOn(ownedView(each, api).outputs[0]),
  );
  const body = [
    ...standalone.flatMap((each) => [
      ...docComment(each.description),
      `constructor(${describeMethod(each, api).options}) {`,
      `  super(perform('${each.name}', undefined, options));`,
      '}',
      '',
    ]),
    ...handle.attributes.flatMap((each, index) => [
      ...docComment(each.description),
      `get ${each.field}(): ${valueType(each, api)} {`,
      `  return this.query(${index}) as ${valueType(each, api)};`,
      '}',
      '',
    ]),
    ...methods.flatMap((each) => declareMethods(each, api)),
  ];
  return [
    ...[...standalone, ...methods].flatMap((each) => describeMethod(each, api).types),
    ...docComment(handle.description),
    `export class ${handle.ownedName} extends OwnedObject<classes.${handle.className}> {`,
    ...indent(body.slice(0, -1)),
    '}',
    '',
  ];
}

export function emitOwnedLayer(api: Api): GeneratedFile[] {
  const declareResults = ({ ownedName, attributes }: HandleType): string[] =>
    declareInterface(
      ownedName,
      attributes.flatMap((each) => member(each.description, `${each.field}: ${valueType(each, api)}`)),
    );
  return [
    typescriptFile('owned', [
      "import { measure, type MemoryNeeds, perform, performAsync } from '../../bindings/owned/job.js';",
      "import { OwnedObject } from '../../bindings/owned/object.js';",
      "import type * as classes from './classes.js';",
      "import type * as enums from './enums.js';",
      '',
      ...api.handles.filter(({ family }) => family === 'results').flatMap(declareResults),
      ...api.handles.filter(({ family }) => family === 'objects').flatMap((each) => declareClass(each, api)),
    ]),
  ];
}
