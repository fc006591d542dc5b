/** Derives from the spec a sound call of any function, but for its workspaces. */
import { cudart } from 'cuest-ts/cuda';
import { Handle } from '../../../bindings/handle.js';
import { api } from '../../../generated/ts/api.js';
import { elementCount } from '../../../spec/evaluate.js';
import { handleType, shellL } from './values.js';
import type { World } from './world.js';

/** Fills outputs, and the guards around every array. */
export const UNWRITTEN = -123.456;
export const GUARD = 8;

export class SoundCall {
  readonly keywords: Record<string, unknown> = {};
  /** By keyword: the array behind a Pointer, between its guards. */
  readonly arrays = new Map<string, Float64Array>();
  /** What the call knows only by address. */
  readonly #held = [];
  readonly #values = {};
  /** Of a function that takes any type of handle: the one chosen, and one of its attributes. */
  readonly #type;
  readonly #attribute;

  /** `given` has arguments by their C names, and perhaps the `chosenType`. */
  constructor(
    readonly world: World,
    readonly callable,
    given = {},
  ) {
    const { pick } = world.dice;
    const family = callable.parameters.find(({ selectedBy }) => selectedBy)?.family;
    const types = api.handles.filter((each) => each.family === family);
    const withAttributes = types.filter(({ attributes }) => attributes.length > 0);
    this.#type = given.chosenType ?? pick(pick([types, withAttributes, withAttributes]));
    this.#attribute = pick(this.#type?.attributes ?? []) ?? { value: 0, type: 'uint64_t' };
    for (const parameter of callable.parameters) {
      if (parameter.kind === 'attributeSize' || parameter.kind === 'workspace') continue;
      const value = given[parameter.name] ?? this.#valueFor(parameter);
      this.keywords[parameter.keyword] = this.#values[parameter.name] = value;
    }
    // A plan's basis is that of its pair list.
    const basis = world.originOf(this.keywords.pairList)?.basis;
    for (const name of ['basis', 'primaryBasis']) if (basis && name in this.keywords) this.keywords[name] = basis;
  }

  // The scope of shapes.
  argument = (name, index) => Number(index === undefined ? this.#values[name] : this.#values[name][index]);
  length = (name) => this.#values[name].length;
  dimension = (of, name) => Handle.stateOf(this.#values[of]).object?.dimensions[name] ?? 1;

  hold(value) {
    this.#held.push(value);
    return value;
  }

  release() {
    for (const value of this.#held.splice(0)) value.free?.();
  }

  #valueFor(parameter) {
    const { world } = this;
    const { ce, dice } = world;
    const { name, type = this.#type?.name } = parameter;
    const elements = (make) => Array.from({ length: elementCount(parameter.shape, this) }, (_, index) => make(index));
    switch (parameter.kind) {
      case 'scalar':
        return name === 'attribute' ? this.#attribute.value : dice.number(parameter);
      case 'enum':
        return api.families.some((family) => family.enum === type) ? this.#type.tag : dice.member(type);
      case 'handle':
        if (parameter.type && parameter.family === 'parameters') return world.parametersOf(type);
        return world.handleOf(type, shellL(name));
      case 'handleArray':
        return elements((index) => world.handleOf(type, shellL(name, index)));
      case 'newHandle':
        return ce[handleType(type).className]();
      case 'array': {
        const values = elements(() => (parameter.direction === 'in' ? dice.number(parameter) : UNWRITTEN));
        return parameter.memory === 'host' ? values : this.#pointer(parameter, values);
      }
      case 'box':
        return ce[`data_${type}`](type === 'double' ? UNWRITTEN : 77);
      case 'attributeValue':
        return ce[`data_${this.#attribute.type}`](dice.attribute(this.#attribute));
      case 'descriptor':
        return this.hold(ce.WorkspaceDescriptor({ deviceBufferSizeInBytes: dice.pick([0, 1e3, 2e9, 2 ** 52]) }))
          .pointer;
    }
  }

  /** Inputs also come from cudaMalloc, where AddressSanitizer guards their exact ends. */
  #pointer({ keyword, direction }, values) {
    const { ce, dice } = this.world;
    if (direction === 'in' && values.length > 0 && dice.chance(0.3)) {
      const [, address] = cudart.cudaMalloc(8 * values.length);
      cudart.cudaMemcpy(address, Float64Array.from(values), 8 * values.length, 1);
      const pointer = ce.Pointer(address);
      this.hold({ free: () => cudart.cudaFree(pointer) });
      return pointer;
    }
    const byteLength = 8 * (values.length + 2 * GUARD);
    const whole = new Float64Array(new ArrayBuffer(byteLength, dice.chance(0.2) ? { maxByteLength: byteLength } : {}));
    const array = whole.fill(UNWRITTEN).subarray(GUARD, GUARD + values.length);
    array.set(values);
    this.arrays.set(keyword, array);
    return ce.Pointer.from(array);
  }
}
