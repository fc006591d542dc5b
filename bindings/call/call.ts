// The second stage of a call: checks what C cannot, makes C's arguments, and afterwards delivers the outputs. None of
// the caller's code runs from here until the library has been entered.
import { CuestStatus } from '../../generated/ts/enums.js';
import { elementCount, evaluate, type Scope, shapeText } from '../../spec/evaluate.js';
import type * as model from '../../spec/model.js';
import { addon, type RawPointer } from '../addon.js';
import type { Backend } from '../backend.js';
import type { Cell } from '../box.js';
import type { HandleState } from '../handle.js';
import { type Access, access, overlaps } from '../memory.js';
import { NativeObject } from '../native-object.js';
import { DevicePointer } from '../pointer.js';
import { handleTypeByTag, handleTypes, type HostArray, type Value } from './read.js';
import type { Signature } from './signature.js';

/** Stands in for an empty sequence, whose own address is null. */
const EMPTY = new Float64Array(1);

interface Touch {
  parameter: model.Parameter;
  span: Access;
  writes: boolean;
}

export class Call implements Scope {
  readonly args: RawPointer[];
  /** Why the call gets INVALID_TYPE without reaching the library, if it does. */
  mismatch: string | undefined;
  readonly #touches: Touch[] = [];
  /** A string that C gets a pointer to a pointer to. */
  #text: Uint8Array | undefined;

  constructor(
    readonly backend: Backend,
    readonly signature: Signature,
    readonly values: readonly Value[],
  ) {
    this.args = signature.parameters.map((parameter, index) =>
      parameter.ignored ? this.#placeholder(parameter) : this.#argumentFor(parameter, values[index]),
    );
  }

  argument(name: string, index?: number): number {
    const value = this.#valueOf(name);
    return Number(index === undefined ? value : ((value as HostArray | undefined)?.[index] ?? 0));
  }

  /** 0 for an empty handle, which the library refuses before it looks at an array. */
  dimension(of: string, name: string, index?: number): number {
    const value = this.#valueOf(of);
    const state = index === undefined ? (value as HandleState) : (value as HandleState[])[index];
    return state.object?.dimensions[name] ?? 0;
  }

  /** What C will read of a sequence, which may be longer. */
  length(array: string): number {
    const index = this.signature.indexOf(array);
    const { shape } = this.signature.parameters[index] as model.ArrayParameter;
    return Math.min(elementCount(shape, this), (this.values[index] as HostArray | undefined)?.length ?? 0);
  }

  /** Fills handles and string boxes once the library has answered. */
  finish(status: number): CuestStatus {
    const succeeded = status === CuestStatus.CUEST_STATUS_SUCCESS;
    this.signature.parameters.forEach((parameter, index) => {
      if (parameter.ignored) return;
      const value = this.values[index];
      if (parameter.kind === 'newHandle') {
        if (succeeded) (value as HandleState).object = this.#adopt(parameter, this.args[index] as BigUint64Array);
        else if (parameter.clearedOnFailure) (value as HandleState).object = undefined;
      } else if (succeeded && parameter.kind === 'handle' && parameter.lifetime === 'destroyed') {
        (value as HandleState).object?.markDestroyed();
      } else if (succeeded && parameter.kind === 'attributeValue' && parameter.direction === 'out') {
        const cell = value as Cell;
        if (cell.type !== 'string') return;
        cell.text = addon.readString(cell.bytes[0]);
        addon.freeString(cell.bytes[0]);
      }
    });
    return status;
  }

  #valueOf(name: string | undefined): Value {
    return this.values[this.signature.indexOf(name)];
  }

  /** A query may be given anything here, so it gets nothing that it could overwrite. */
  #placeholder({ kind }: model.Parameter): RawPointer {
    return kind === 'newHandle' ? new BigUint64Array(1) : 0;
  }

  #argumentFor(parameter: model.Parameter, value: Value): RawPointer {
    switch (parameter.kind) {
      case 'scalar':
      case 'enum':
        return value as number | bigint;
      case 'handle':
        return this.#addressOf(value as HandleState, parameter);
      case 'newHandle':
        return new BigUint64Array(1);
      case 'handleArray': {
        const addresses = (value as HandleState[]).map((state) => BigInt(this.#addressOf(state, parameter)));
        return this.#sequence(parameter, BigUint64Array.from(addresses));
      }
      case 'array':
        if (value === undefined) return 0;
        return DevicePointer.is(value)
          ? this.#deviceArray(parameter, value)
          : this.#sequence(parameter, value as HostArray);
      case 'box':
        return this.#box(parameter, value as Cell, parameter.type);
      case 'workspace':
        return value === 0 ? 0 : this.#workspace(parameter, value as number);
      case 'descriptor':
        return value === 0 ? 0 : this.#struct(parameter, value as number, 16).start;
      case 'attributeValue':
        return this.#attributeValue(parameter, value as Cell);
      case 'attributeSize':
        return (this.#valueOf(parameter.sizeOf) as Cell).bytes.byteLength;
    }
  }

  #addressOf({ object }: HandleState, parameter: model.HandleParameter | model.HandleArrayParameter): number | bigint {
    if (!object) return 0;
    if (object.backend.path !== this.backend.path) this.mismatch = `${parameter.keyword} is of another library`;
    if (parameter.kind !== 'handle' || parameter.lifetime !== 'destroyed') object.checkWorkspace(parameter.keyword);
    return object.address;
  }

  #sequence(
    { keyword, shape, ifNull }: model.ArrayParameter | model.HandleArrayParameter,
    array: HostArray,
  ): RawPointer {
    if (array.length === 0 && !ifNull) return 0;
    const needed = elementCount(shape, this);
    if (!(needed <= array.length)) {
      throw new RangeError(
        `${keyword}: its shape, ${shapeText(shape)}, needs ${needed} elements, but it has ${array.length}`,
      );
    }
    return array.length === 0 ? EMPTY : array;
  }

  #deviceArray(parameter: model.ArrayParameter, pointer: DevicePointer): number {
    const { keyword, shape, direction } = parameter;
    const use = { keyword, byteLength: 8 * elementCount(shape, this), writes: direction !== 'in', alignment: 8 };
    const span = DevicePointer.access(pointer, use);
    return span ? this.#touch({ parameter, span, writes: use.writes }).start : 0;
  }

  #struct(parameter: model.Parameter, address: number, byteLength: number): Access {
    const writes = parameter.direction === 'out';
    const span = access(address, { keyword: parameter.keyword, byteLength, writes, alignment: 8 });
    return writes ? this.#touch({ parameter, span, writes }) : span;
  }

  /** C gets a copy of the struct, which nothing can change once its buffers are checked. */
  #workspace(parameter: model.WorkspaceParameter, address: number): BigUint64Array {
    const fields = new BigUint64Array(4);
    addon.copy(fields, this.#struct(parameter, address, fields.byteLength).start, fields.byteLength);
    const [host, hostSize, device, deviceSize] = Array.from(fields, Number);
    for (const [start, byteLength] of [
      [host, hostSize],
      [device, deviceSize],
    ]) {
      if (start === 0 || byteLength === 0) continue;
      this.#touch({
        parameter,
        span: access(start, { keyword: parameter.keyword, byteLength, writes: true }),
        writes: true,
      });
    }
    return fields;
  }

  #touch(touch: Touch): Access {
    for (const other of this.#touches) {
      if (!(touch.writes || other.writes) || !overlaps(touch.span, other.span)) continue;
      const { parameter } = touch;
      const isAlias = parameter.kind === 'array' && parameter.mayAlias === other.parameter.name;
      if (isAlias && touch.span.start === other.span.start) continue;
      throw new RangeError(`${parameter.keyword}: it overlaps ${other.parameter.keyword}, and the call writes there`);
    }
    this.#touches.push(touch);
    return touch.span;
  }

  #box({ keyword }: model.Parameter, cell: Cell, type: string): RawPointer {
    if (cell.type !== type) this.mismatch = `${keyword} is a data_${cell.type}, not a data_${type}`;
    return cell.bytes;
  }

  #attributeValue(parameter: model.AttributeValueParameter, cell: Cell): RawPointer {
    const owner = this.signature.parameters[this.signature.indexOf(parameter.owner)];
    const number = this.#valueOf(parameter.attributeIn);
    const attribute = this.#typeOf(owner as model.HandleParameter)?.attributes.find(({ value }) => value === number);
    if (cell.type === 'string' && parameter.direction === 'in') {
      this.#text = new TextEncoder().encode(`${cell.text ?? ''}\0`);
      cell.bytes[0] = BigInt(addon.addressOf(this.#text));
    }
    // The library reports an unknown attribute.
    return attribute ? this.#box(parameter, cell, attribute.type) : cell.bytes;
  }

  #typeOf({
    type,
    family,
    selectedBy,
  }: model.HandleParameter | model.NewHandleParameter): model.HandleType | undefined {
    return type ? handleTypes.get(type) : handleTypeByTag(family, this.#valueOf(selectedBy) as number);
  }

  #adopt(parameter: model.NewHandleParameter, [address]: BigUint64Array): NativeObject {
    const dimensions = Object.entries(parameter.dimensions).map(([name, { tree }]) => [name, evaluate(tree, this)]);
    const workspace = this.#touches.filter(
      (touch) => touch.parameter.kind === 'workspace' && touch.parameter.persistent,
    );
    const parents = this.signature.parameters.flatMap((each, index) =>
      each.kind === 'handle' && each.lifetime === 'retained' ? ((this.values[index] as HandleState).object ?? []) : [],
    );
    return new NativeObject(
      this.backend,
      this.#typeOf(parameter) as model.HandleType,
      address <= Number.MAX_SAFE_INTEGER ? Number(address) : address,
      Object.fromEntries(dimensions),
      workspace.map(({ span }) => span),
      parents,
    );
  }
}
