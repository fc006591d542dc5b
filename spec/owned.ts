// How a C function looks in the owned layer. The emitter and the runtime both follow this.
import type { Api, ApiFunction, Attribute, Parameter } from './model.js';

export interface OwnedView {
  /** The handle that becomes `this`: a compute call's plan, else the context. */
  receiver?: Parameter;
  /** The parameters that the caller gives. */
  inputs: Parameter[];
  /** The attributes of its parameters object, which the caller may give beside them. */
  options: Attribute[];
  outputs: Parameter[];
}

export const isOptional = (input: Parameter): boolean =>
  input.kind === 'descriptor' || (input.kind === 'array' && (input.defaultsToZeros || !input.ifNull));

/** XCEnergy gives xcEnergy. */
export const lowerFirst = (name: string): string =>
  name.replace(/^[A-Z]+(?=[A-Z][a-z]|$)|^[A-Z]/, (start) => start.toLowerCase());

export const outputName = ({ name }: Parameter): string => lowerFirst(name.replace(/^out/, ''));

export function ownedView({ parameters }: ApiFunction, api: Api): OwnedView {
  const handles = parameters.filter((each) => each.kind === 'handle');
  const objects = handles.filter(({ family }) => family === 'objects');
  const creates = parameters.some(({ kind }) => kind === 'newHandle');
  const receiver = creates ? objects[0] : objects.at(-1);
  const isGiven = (each: Parameter): boolean => {
    if (each.kind === 'handle') return each.family === 'objects' && each !== objects[0] && each !== receiver;
    return each.direction === 'in' && each.kind !== 'workspace' && !(each.kind === 'scalar' && each.countOf);
  };
  const settings = api.handles.find(({ name }) => name === handles.find(({ family }) => family === 'parameters')?.type);
  return {
    receiver,
    inputs: parameters.filter(isGiven),
    options: settings?.attributes ?? [],
    outputs: parameters.filter(
      (each) => each.direction === 'out' || (each.kind === 'handle' && each.family === 'results'),
    ),
  };
}
