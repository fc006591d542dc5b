// A recorded call, and the check of one line of calls.jsonl against the spec. docs/traces.md describes the format.
import { api } from '../generated/ts/api.js';
import { InputError, quote } from '../scf/files/input-error.js';
import type {
  ApiFunction,
  Attribute,
  AttributeValueParameter,
  HandleParameter,
  HandleType,
  NewHandleParameter,
  Parameter,
} from '../spec/model.js';

export const FORMAT_VERSION = 1;

/** A string stands for NaN, an infinity or an integer past 2^53, or is the value of a string attribute. */
export type Scalar = number | string;

export interface RecordedHandle {
  handle: number;
  attributes?: Record<string, Scalar>;
}

export type Recorded =
  | Scalar
  | null
  | RecordedHandle
  | { handles: number[] }
  | { file: string }
  | { value: Scalar }
  | { host: Scalar; device: Scalar };

/** A pointer that was not null, but that the call did not use. */
const UNUSED = 'unused';

export interface RecordedCall {
  /** 1 for the first call. */
  number: number;
  callable: ApiFunction;
  status: number;
  error?: string;
  /** By C name. A query's placeholders are absent. */
  arguments: Record<string, Recorded>;
}

const functions = new Map(api.functions.map((callable) => [callable.name, callable]));

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isSerial = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isInteger = (value: unknown): boolean =>
  Number.isSafeInteger(value) || (typeof value === 'string' && /^\d{1,20}$/.test(value));
const isReal = (value: unknown): boolean =>
  typeof value === 'number' || (typeof value === 'string' && /^(NaN|-?Infinity)$/.test(value));
const isScalar = (value: unknown): boolean => typeof value === 'number' || typeof value === 'string';

export const toNumber = (value: Scalar): number | bigint =>
  typeof value === 'string' && /^\d+$/.test(value) ? BigInt(value) : Number(value);

function fits(parameter: Parameter, value: unknown): boolean {
  if (parameter.kind === 'scalar') return parameter.type === 'double' ? isReal(value) : isInteger(value);
  if (parameter.kind === 'enum' || parameter.kind === 'attributeSize') return isInteger(value);
  if (value === null) return true;
  if (value === UNUSED) return parameter.kind !== 'handle' && parameter.kind !== 'workspace';
  if (!isObject(value)) return false;
  switch (parameter.kind) {
    case 'handle':
    case 'newHandle': {
      const { handle, attributes = {} } = value;
      return isSerial(handle) && isObject(attributes) && Object.values(attributes).every(isScalar);
    }
    case 'handleArray':
      return Array.isArray(value.handles) && value.handles.every(isSerial);
    case 'array':
      return typeof value.file === 'string' && /^\d{1,15}\.npy$/.test(value.file);
    case 'box':
      return isReal(value.value);
    case 'attributeValue':
      return isScalar(value.value);
    case 'workspace':
    case 'descriptor':
      return isInteger(value.host) && isInteger(value.device);
  }
}

/** Throws an InputError with the cause, but without the place. */
export function toCall(line: unknown, number: number): RecordedCall {
  if (!isObject(line) || typeof line.function !== 'string' || !isObject(line.arguments) || !isSerial(line.status)) {
    throw new InputError('this is not the record of a call');
  }
  const callable = functions.get(line.function);
  if (!callable) throw new InputError(`there is no function ${quote(line.function)}`);
  const given = line.arguments;
  const used = callable.parameters.filter(({ ignored }) => !ignored);
  const stranger = Object.keys(given).find((key) => !used.some(({ name }) => name === key));
  if (stranger !== undefined) throw new InputError(`${callable.name} has no argument ${quote(stranger)}`);
  for (const parameter of used) {
    const value = given[parameter.name];
    const isLost = line.status === 0 && (value === UNUSED || (value === null && parameter.ifNull));
    if (isLost || !fits(parameter, value)) {
      throw new InputError(`the argument ${parameter.name} of ${callable.name} is missing or of the wrong form`);
    }
  }
  const error = typeof line.error === 'string' ? line.error : undefined;
  return { number, callable, status: line.status as number, error, arguments: given as RecordedCall['arguments'] };
}

export function handleTypeOf(
  call: RecordedCall,
  parameter: HandleParameter | NewHandleParameter,
): HandleType | undefined {
  const { type, family, selectedBy = '' } = parameter;
  return api.handles.find((each) =>
    type ? each.name === type : each.family === family && each.tag === call.arguments[selectedBy],
  );
}

/** The attribute that a query or a configure names, if there is such a one. */
export function attributeOf(
  call: RecordedCall,
  { attributeIn, owner }: AttributeValueParameter,
): Attribute | undefined {
  const handle = call.callable.parameters.find(({ name }) => name === owner) as HandleParameter;
  return handleTypeOf(call, handle)?.attributes.find(({ value }) => value === call.arguments[attributeIn]);
}
