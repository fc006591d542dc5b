/** Derives a sound call of any function from the spec. Only the values that physics constrains are named here. */
import { cudart } from 'cuest-ts/cuda';
import { api } from '../../generated/ts/api.js';
import { elementCount } from '../../spec/evaluate.js';
import type { World } from './world.js';

/** Fills outputs, and the guards around them. */
export const UNWRITTEN = -123.456;
export const GUARD = 8;

const VALUES = {
  isPure: ({ pick }) => pick([1, 1, true, 0]),
  L: ({ pick }) => pick([0, 0, 1, 1, 2, 3]),
  numAtoms: () => 2,
  numECPAtoms: () => 1,
  numShells: () => 1,
  numElectrons: () => 2,
  thresholdPQ: ({ pick }) => pick([1e-14, 0, 1e-2]),
  epsilon: () => 78,
  numShellsPerAtom: () => 2,
  activeIndices: ({ pick }) => pick([0, 1]),
  numAngularPoints: ({ pick }) => pick([6, 14, 18]),
  numAngularPointsPerAtom: ({ pick }) => pick([14, 26]),
  zetas: () => 4.9,
};

/** The angular momentum that the element of an array of shells, or a lone shell, should have. */
const SHELL_L = { shells: (index) => index % 2, topShell: () => 1 };

export class SoundCall {
  readonly keywords: Record<string, unknown> = {};
  /** By keyword: the array behind each Pointer, between its guards. */
  readonly arrays = new Map<string, Float64Array>();
  readonly cleanups = [];
  readonly #values = {};
  #type;
  #attribute;

  constructor(
    readonly world: World,
    readonly callable,
    readonly given = {},
  ) {
    const family = callable.parameters.find(({ selectedBy }) => selectedBy)?.family;
    const types = api.handles.filter((each) => each.family === family);
    const withAttributes = types.filter(({ attributes }) => attributes.length > 0);
    this.#type = given.type ?? world.pick(world.pick([types, withAttributes, withAttributes]));
    this.#attribute = world.pick(this.#type?.attributes ?? []);
    for (const parameter of callable.parameters) {
      if (parameter.kind === 'attributeSize' || parameter.kind === 'workspace') continue;
      const value = given[parameter.name] ?? this.#valueFor(parameter);
      this.keywords[parameter.keyword] = this.#values[parameter.name] = value;
    }
    // A plan's basis is that of its pair list.
    const basis = world.origins.get(this.keywords.pairList)?.basis;
    for (const name of ['basis', 'primaryBasis']) if (basis && name in this.keywords) this.keywords[name] = basis;
  }

  get type() {
    return this.#type;
  }

  argument = (name, index) => Number(index === undefined ? this.#values[name] : this.#values[name][index]);
  length = (name) => this.#values[name].length;
  dimension = (of, name) => this.world.dimensionsOf(this.#values[of])?.[name] ?? 1;

  #number({ name, type }) {
    const { world } = this;
    return VALUES[name]?.(world) ?? (type === 'double' ? 0.1 + 2 * world.random() : world.pick([1, 2, 3]));
  }

  #valueFor(parameter) {
    const { world } = this;
    const { ce } = world;
    const { name, type = this.#type?.name } = parameter;
    const elements = (make) => Array.from({ length: elementCount(parameter.shape, this) }, (_, index) => make(index));
    switch (parameter.kind) {
      case 'scalar':
        return name === 'attribute' ? (this.#attribute?.value ?? 0) : this.#number(parameter);
      case 'enum': {
        const { role, members } = api.enums.find((each) => each.name === type);
        return role === 'tags' ? this.#type.tag : world.pick(members).value;
      }
      case 'handle':
        return world.handleOf(type, SHELL_L[name]?.());
      case 'handleArray':
        return elements((index) => world.handleOf(type, SHELL_L[name]?.(index)));
      case 'newHandle':
        return ce[api.handles.find((each) => each.name === type).className]();
      case 'array':
        if (parameter.memory === 'host') return elements(() => this.#number(parameter));
        return this.#pointer(
          parameter,
          elements(() => (parameter.direction === 'in' ? world.random() - 0.3 : UNWRITTEN)),
        );
      case 'box':
        return ce[`data_${type}`](parameter.type === 'double' ? UNWRITTEN : 77);
      case 'attributeValue':
        return this.#attributeBox();
      case 'descriptor':
        return this.hold(ce.WorkspaceDescriptor({ deviceBufferSizeInBytes: world.pick([0, 1e3, 2e9, 2 ** 52]) }))
          .pointer;
    }
  }

  hold(value) {
    this.cleanups.push(() => value);
    return value;
  }

  #attributeBox() {
    const { ce, pick } = this.world;
    const { type = 'uint64_t', default: usual = 0 } = this.#attribute ?? {};
    if (type === 'string') return ce.data_string(pick(['', 'folder']));
    const odd = { double: [0, 0.3, 6, -1, 1e-300, 1e300, NaN], uint64_t: [0, 1, 2n ** 64n - 1n] }[type] ?? [0, 1, 2, 3];
    return ce[`data_${type}`](pick([usual, pick(odd)]));
  }

  /** Inputs also come from cudaMalloc, where AddressSanitizer guards their exact ends. */
  #pointer({ keyword, direction }, values) {
    const { ce, pick } = this.world;
    if (direction === 'in' && values.length > 0 && pick([true, false, false])) {
      const [, address] = cudart.cudaMalloc(8 * values.length);
      cudart.cudaMemcpy(address, Float64Array.from(values), 8 * values.length, 1);
      const pointer = ce.Pointer(address);
      this.cleanups.push(() => cudart.cudaFree(pointer));
      return pointer;
    }
    const byteLength = 8 * (values.length + 2 * GUARD);
    const whole = new Float64Array(new ArrayBuffer(byteLength, pick([{}, {}, { maxByteLength: byteLength }]))).fill(
      UNWRITTEN,
    );
    const array = whole.subarray(GUARD, GUARD + values.length);
    array.set(values);
    this.arrays.set(keyword, array);
    return ce.Pointer.from(array);
  }
}
