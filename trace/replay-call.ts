// Makes one recorded call again. It goes through the keyword functions, whose checks keep a damaged trace harmless.
import type { Library } from '../bindings/ffi/index.js';
import { AnyBox } from '../bindings/box.js';
import { Handle } from '../bindings/handle.js';
import type { NativeObject } from '../bindings/native-object.js';
import { api } from '../generated/ts/api.js';
import type { NpyArray } from '../scf/files/npy.js';
import { elementCount, type Scope } from '../spec/evaluate.js';
import { handleNamed, isExternal } from '../spec/lookup.js';
import type * as model from '../spec/model.js';
import { compareArrays, compareScalars, compareTexts, type Difference, firstOf, statusText } from './compare.js';
import { attributeOf, isObject, type RecordedCall, type RecordedHandle, type Scalar, toNumber } from './format.js';
import type { Trace } from './trace.js';

/** The most zeros that stand in for an array which a refused call never read. */
const MAX_FILLER = 1e8;

/** What the calls of one replay share. */
export interface Stage {
  trace: Trace;
  library: Library;
  tolerance: number;
  /** By the serial number that they had when recorded. */
  objects: Map<number, NativeObject>;
}

type Keywords = Record<string, unknown>;

export class ReplayedCall implements Scope {
  readonly #keywords: Keywords = {};
  readonly #arrays = new Map<string, NpyArray>();
  readonly #cleanups: (() => void)[] = [];

  constructor(
    private readonly stage: Stage,
    private readonly call: RecordedCall,
  ) {}

  /** Throws a TypeError or RangeError for arguments that the keyword functions cannot take. */
  run(): Difference | undefined {
    const { callable, status: recorded, error } = this.call;
    const { parameters } = callable;
    for (const parameter of parameters) {
      if (parameter.kind === 'attributeSize' || parameter.kind === 'workspace') continue;
      this.#keywords[parameter.keyword] = this.#keywordValue(parameter);
    }
    const status = this.#invoke(callable.name, { ...this.#keywords, ...this.#workspaces() });
    if (status !== recorded) {
      const reason =
        status === 0 || this.stage.library.missing.includes('cuestExtGetLastError')
          ? undefined
          : this.stage.library.cuestExtGetLastError();
      return compareTexts('the status', statusText(recorded, error), statusText(status, reason));
    }
    return status === 0
      ? firstOf(parameters, (each) => (each.ignored ? undefined : this.#takeOutput(each)))
      : undefined;
  }

  [Symbol.dispose](): void {
    for (const cleanup of this.#cleanups) cleanup();
  }

  argument(name: string, index?: number): number {
    return index === undefined ? Number(this.call.arguments[name]) : (this.#recordedArray(name)?.data[index] ?? 0);
  }

  dimension(of: string, name: string): number {
    return this.stage.objects.get(this.#field<number>(of, 'handle') ?? 0)?.dimensions[name] ?? 0;
  }

  length(array: string): number {
    return this.#recordedArray(array)?.data.length ?? 0;
  }

  #invoke(name: string, keywords: Keywords): number {
    return (this.stage.library as unknown as Record<string, (keywords: Keywords) => number>)[name](keywords);
  }

  /** Undefined for a pointer that was null or unused. */
  #field<Value>(argument: string, name: string): Value | undefined {
    const recorded: unknown = this.call.arguments[argument];
    return isObject(recorded) ? (recorded[name] as Value) : undefined;
  }

  #recordedArray(name: string): NpyArray | undefined {
    const file = this.#field<string>(name, 'file');
    if (file !== undefined && !this.#arrays.has(name)) this.#arrays.set(name, this.stage.trace.array(file));
    return this.#arrays.get(name);
  }

  #keywordValue(parameter: model.Parameter): unknown {
    const recorded = this.call.arguments[parameter.name] ?? null;
    switch (parameter.kind) {
      case 'handle':
        return this.#handle(parameter, this.#field(parameter.name, 'handle'));
      case 'newHandle':
        return this.#handle(parameter, undefined);
      case 'handleArray': {
        const serials = this.#field<number[]>(parameter.name, 'handles');
        return (serials ?? this.#filler(parameter)).map((serial) => this.#handle(parameter, serials && serial));
      }
      case 'array':
        return this.#array(parameter, recorded === null);
      case 'box':
        return this.#box(parameter.type);
      case 'attributeValue': {
        const value = parameter.direction === 'in' ? this.#field<Scalar>(parameter.name, 'value') : undefined;
        return this.#box(attributeOf(this.call, parameter)?.type ?? 'uint64_t', value);
      }
      case 'descriptor':
        return recorded === null ? 0 : this.#descriptor(parameter.name).pointer;
      default:
        return toNumber(recorded as Scalar);
    }
  }

  /** A holder of the class that the keyword takes, whatever the recorded program passed in it. */
  #handle({ classNames }: { classNames: readonly string[] }, serial: number | undefined): Handle {
    const holder = new Handle(classNames[0]);
    const object = serial === undefined ? undefined : this.stage.objects.get(serial);
    if (serial !== undefined && !object) throw new RangeError(`no call before it made the handle ${serial}`);
    Object.assign(Handle.stateOf(holder) as object, { object });
    return holder;
  }

  #filler({ keyword, shape }: model.ArrayParameter | model.HandleArrayParameter): number[] {
    const length = elementCount(shape, this);
    if (length > MAX_FILLER) throw new RangeError(`${keyword} would have ${length} elements`);
    return Array<number>(length).fill(0);
  }

  #array(parameter: model.ArrayParameter, isNull: boolean): unknown {
    const { library } = this.stage;
    const values = isNull ? [] : (this.#recordedArray(parameter.name)?.data ?? this.#filler(parameter));
    if (parameter.memory === 'host') return isNull && !parameter.ifNull ? null : values;
    if (isNull) return library.Pointer();
    const address = library.memory.allocate(8 * values.length);
    this.#cleanups.push(() => library.memory.free(address));
    if (parameter.direction === 'in') library.memory.write(address, new Float64Array(values));
    return library.Pointer(address);
  }

  /** A CUDA handle of the recorded process means nothing in this one, and stays null. */
  #box(type: string, value?: Scalar): AnyBox {
    const make = (this.stage.library as unknown as Record<string, (value?: unknown) => AnyBox>)[`data_${type}`];
    return value === undefined || isExternal(api, type) ? make() : make(type === 'string' ? value : toNumber(value));
  }

  #descriptor(name?: string): InstanceType<Library['WorkspaceDescriptor']> {
    const size = (field: string): number =>
      Math.min(Number(this.#field(name ?? '', field) ?? 0), Number.MAX_SAFE_INTEGER);
    const descriptor = this.stage.library.WorkspaceDescriptor({
      hostBufferSizeInBytes: size('host'),
      deviceBufferSizeInBytes: size('device'),
    });
    // An address alone would not keep it alive.
    this.#cleanups.push(() => descriptor);
    return descriptor;
  }

  /** Of the sizes that this library asks for, which depend on its threads; but no larger than ones that were too small. */
  #workspaces(): Keywords {
    const { callable, status } = this.call;
    const { library } = this.stage;
    const workspaces = callable.parameters.filter(({ kind }) => kind === 'workspace');
    const sizes = workspaces.map(() => this.#descriptor());
    if (callable.query) {
      const descriptors = workspaces.map(({ keyword }, index) => [`${keyword}Descriptor`, sizes[index].pointer]);
      // If the query refuses, so will the call.
      this.#invoke(callable.query, { ...this.#keywords, ...Object.fromEntries(descriptors) });
    }
    const entries = workspaces.map(({ name, keyword }, index) => {
      if (this.call.arguments[name] === null) return [keyword, 0];
      const size = sizes[index];
      if (status === library.CuestStatus.CUEST_STATUS_INVALID_SIZE) {
        size.deviceBufferSizeInBytes = Math.min(size.deviceBufferSizeInBytes, Number(this.#field(name, 'device')));
      }
      const workspace = library.Workspace(size);
      // A new object keeps its memory all the same.
      this.#cleanups.push(() => workspace.free());
      return [keyword, workspace.pointer];
    });
    return Object.fromEntries(entries);
  }

  /** Compares an output with the recorded one, or remembers a new object. */
  #takeOutput(parameter: model.Parameter): Difference | undefined {
    const { name, keyword, kind, direction } = parameter;
    const { library, objects, tolerance } = this.stage;
    const given = this.#keywords[keyword];
    if (kind === 'newHandle')
      objects.set(this.#field(name, 'handle') as number, Handle.stateOf(given)?.object as NativeObject);
    if (kind === 'handle' && parameter.family === 'results' && direction === 'inout')
      return this.#results(parameter, given);
    if (direction !== 'out') return undefined;
    if (kind === 'box') return this.#compareBox(keyword, given as AnyBox, this.#field(name, 'value') as Scalar);
    if (kind === 'attributeValue') {
      const place = `${keyword} (${attributeOf(this.call, parameter)?.name})`;
      return this.#compareBox(place, given as AnyBox, this.#field(name, 'value') as Scalar);
    }
    if (kind !== 'array') return undefined;
    const expected = this.#recordedArray(name) as NpyArray;
    const data = library.memory.read((given as { value: number }).value, new Float64Array(expected.data.length));
    return compareArrays(keyword, expected, { data, shape: expected.shape }, tolerance);
  }

  #results({ name, keyword, type }: model.HandleParameter, results: unknown): Difference | undefined {
    const { tag, attributes } = handleNamed(api, type);
    const recorded = this.#field<RecordedHandle['attributes']>(name, 'attributes') ?? {};
    return firstOf(attributes, (each) => {
      const attributeValue = this.#box(each.type);
      this.#invoke('cuestResultsQuery', { resultsType: tag, results, attribute: each.value, attributeValue });
      return this.#compareBox(`${keyword} (${each.name})`, attributeValue, recorded[each.shortName]);
    });
  }

  #compareBox(place: string, box: AnyBox, recorded: Scalar): Difference | undefined {
    const { type, bytes, text = '' } = AnyBox.cellOf(box) as NonNullable<ReturnType<typeof AnyBox.cellOf>>;
    if (isExternal(api, type)) return undefined;
    const value = type === 'string' ? text : type === 'double' ? Number(bytes[0]) : String(bytes[0]);
    return compareScalars(place, type, recorded, value, this.stage.tolerance);
  }
}
