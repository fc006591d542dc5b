// Turns a method's options into the input keywords of its C function.
import { types } from 'node:util';
import { elementCount, type Scope, shapeText } from '../../spec/evaluate.js';
import type {
  ApiFunction,
  ArrayParameter,
  HandleArrayParameter,
  HandleParameter,
  Parameter,
} from '../../spec/model.js';
import { isOptional } from '../../spec/owned.js';
import { handleTypes, toHostArray } from '../call/read.js';
import { Pointer } from '../pointer.js';
import { toInteger, toSize, wrongType } from '../values.js';
import { WorkspaceDescriptor } from '../workspace.js';
import { OwnedObject } from './object.js';
import type { Ownership } from './ownership.js';

/** What cuEST advises. */
const VARIABLE_BUFFER_SIZE = 2e9;

type Shaped = ArrayParameter | HandleArrayParameter;

export class Inputs implements Scope {
  /** By C name. An object is its Ownership. */
  readonly values: Record<string, unknown> = {};
  readonly #used: Ownership[] = [];

  /** With `copies`, no array stays shared with the caller, who may change it while the call runs. */
  constructor(
    private readonly callable: ApiFunction,
    private readonly copies: boolean,
  ) {}

  /** Keeps the object alive until `release`, from before any more of the caller's getters can dispose of it. */
  use(value: unknown, parameter: Parameter, label: string): Ownership {
    const { type = '' } = parameter as HandleParameter;
    const ownership = OwnedObject.ownershipOf(value);
    if (ownership?.object.type.name !== type) throw wrongType(label, `an ${handleTypes.get(type)?.ownedName}`, value);
    ownership.require(label).retain();
    this.#used.push(ownership);
    return ownership;
  }

  release(): void {
    for (const ownership of this.#used.splice(0)) ownership.release();
  }

  read(given: readonly Parameter[], options: Record<string, unknown>): void {
    for (const parameter of given) {
      const value = options[parameter.keyword];
      if (value === undefined && !isOptional(parameter)) {
        throw new TypeError(`${this.callable.method}: the keyword ${parameter.keyword} is missing`);
      }
      this.values[parameter.name] = this.#convert(parameter, value);
    }
    for (const name of this.callable.counts) this.#inferCount(name);
    for (const parameter of given) if ('shape' in parameter) this.#fitToShape(parameter);
  }

  argument(name: string, index?: number): number {
    const value = this.values[name];
    return Number(index === undefined ? value : (value as ArrayLike<number>)[index]);
  }

  dimension(of: string, name: string): number {
    return (this.values[of] as Ownership).object.dimensions[name];
  }

  length(array: string): number {
    return (this.values[array] as ArrayLike<unknown> | undefined)?.length ?? 0;
  }

  /** The objects that a new one needs for as long as it lives. */
  parents(): Ownership[] {
    const retained = this.callable.parameters.filter((each) => each.kind === 'handle' && each.lifetime === 'retained');
    return retained.map(({ name }) => this.values[name] as Ownership);
  }

  /** An input as `cuest-ts/bindings` takes it. */
  keywordValue(parameter: Parameter): unknown {
    const value = this.values[parameter.name];
    if (parameter.kind === 'handle') return (value as Ownership).handle;
    if (parameter.kind === 'handleArray') return (value as Ownership[]).map(({ handle }) => handle);
    if (parameter.kind === 'descriptor') return (value as WorkspaceDescriptor).pointer;
    if (parameter.kind !== 'array') return value;
    if (parameter.memory === 'host') return value ?? null;
    return value ? Pointer.from(value as Float64Array) : Pointer();
  }

  #convert(parameter: Parameter, value: unknown): unknown {
    const { keyword } = parameter;
    switch (parameter.kind) {
      case 'handle':
        return this.use(value, parameter, keyword);
      case 'handleArray':
        if (!Array.isArray(value)) throw wrongType(keyword, 'an array', value);
        return Array.from(value, (element, index) => this.use(element, parameter, `${keyword}[${index}]`));
      case 'array':
        if (value === undefined) return undefined;
        return parameter.type === 'double' && types.isFloat64Array(value) && !this.copies
          ? value
          : toHostArray(value, parameter.type, keyword);
      case 'enum':
        return toInteger(value, 'int32_t', keyword);
      case 'descriptor':
        return WorkspaceDescriptor({ deviceBufferSizeInBytes: toSize(value ?? VARIABLE_BUFFER_SIZE, keyword) });
      default:
        return value;
    }
  }

  #inferCount(name: string): void {
    const { parameters } = this.callable;
    const countOf = parameters.filter((each) => each.kind === 'scalar').find((each) => each.name === name)?.countOf;
    const { keyword, shape, name: array } = parameters.find((each) => each.name === countOf) as Shaped;
    this.values[name] = 1;
    const [length, unit] = [this.length(array), elementCount(shape, this)];
    if (length > 0 && length % unit !== 0) {
      throw new RangeError(`${keyword}: its shape is ${shapeText(shape)}, but ${length} is no multiple of ${unit}`);
    }
    this.values[name] = length && length / unit;
  }

  #fitToShape(parameter: Shaped): void {
    const { name, keyword, shape } = parameter;
    const needed = elementCount(shape, this);
    if (this.values[name] === undefined) {
      if (parameter.kind === 'array' && parameter.defaultsToZeros) this.values[name] = new Float64Array(needed);
    } else if (this.length(name) !== needed) {
      const length = this.length(name);
      throw new RangeError(`${keyword}: its shape, ${shapeText(shape)}, has ${needed} elements, but it has ${length}`);
    }
  }
}
