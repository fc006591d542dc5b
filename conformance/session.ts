// Calls on the raw symbols of the library under test. Every call is checked, whichever case makes it.
import type { Library, SymbolName } from '../bindings/ffi/index.js';
import { api } from '../generated/ts/api.js';
import { evaluate } from '../spec/evaluate.js';
import type { ApiFunction, HandleType, NewHandleParameter } from '../spec/model.js';
import { writeAttribute } from './attributes.js';
import { Fault, Unavailable } from './case.js';
import { type Arguments, decode, Frame, type Made, scopeOf, Settings, type Sizes } from './frame.js';
import { find, functionNamed, functionThat, statusNamed, statusText, SUCCESS, typeNamed } from './model.js';
import { validArguments } from './valid-arguments.js';

export interface SessionOptions {
  /** Whether to hold the library to this package's own promises too. */
  ours: boolean;
  /** Functions that are not to be called again. */
  broken?: readonly string[];
  /** Told of each call just before it is made. */
  onCall?: (name: string, mustSucceed: boolean) => void;
}

/** What a successful call gave. */
export class Outputs {
  constructor(
    readonly callable: ApiFunction,
    readonly bytes: Record<string, Uint8Array<ArrayBuffer>>,
    readonly made: Made | undefined,
  ) {}

  /** An array, a box or a descriptor. */
  numbers(name: string): number[] {
    const parameter = find(this.callable.parameters, `output ${name}`, (each) => each.name === name);
    return decode(
      parameter.kind === 'array' || parameter.kind === 'box' ? parameter.type : 'uint64_t',
      this.bytes[name],
    );
  }
}

/** Room to spare for a call that is to be refused, whose own query would be refused too. */
const SPARE_BYTES = 2 ** 20;

export class Session {
  /** What the case in hand has made, and what all cases share, oldest first. */
  #own: Made[] = [];
  #shared: Made[] = [];
  #cache = new Map<string, unknown>();

  constructor(
    readonly library: Pick<Library, 'symbols' | 'missing' | 'memory'>,
    readonly options: SessionOptions,
  ) {}

  has(name: string): boolean {
    return !this.library.missing.includes(name as SymbolName);
  }

  /** Calls with valid arguments, but for `changes`, and requires success. */
  call(name: string, changes: Arguments = {}): Outputs {
    const callable = functionNamed(name);
    const given = this.#complete(callable, changes);
    const args = { ...this.#workspacesFor(callable, given), ...defined(given) };
    return this.#invoke(callable, args, args, [SUCCESS], (frame) => {
      frame.checkOutputs();
      const placeholder = frame.touched().find(({ ignored }) => ignored);
      if (placeholder && this.options.ours) throw new Fault([name], `wrote to ${placeholder.name}, which it ignores`);
      const bytes = frame.outputs();
      const created = callable.parameters.filter((each) => each.kind === 'newHandle').find(({ ignored }) => !ignored);
      return new Outputs(callable, bytes, created && this.#adopt(name, created, args, bytes[created.name], frame));
    });
  }

  /** Requires one of `statuses` once `changes` have spoilt a call that is valid with `base`. */
  refuse(name: string, changes: Arguments, statuses: readonly string[], base: Arguments = {}): void {
    const callable = functionNamed(name);
    const valid = this.#complete(callable, base);
    const roomy = this.#workspacesFor(callable, valid, SPARE_BYTES);
    const args = this.#complete(callable, { ...valid, ...roomy, ...changes });
    this.#invoke(callable, args, valid, statuses, (frame) => {
      const touched = frame.touched();
      for (const each of callable.parameters) {
        const mustClear = each.kind === 'newHandle' && each.clearedOnFailure && args[each.name] !== null;
        if (mustClear && frame.outputs()[each.name].some(Boolean)) {
          throw new Fault([name], `refused the call, but did not set ${each.name} to null`);
        }
        if (!mustClear && this.options.ours && touched.includes(each)) {
          throw new Fault([name], `refused the call, but wrote to ${each.name}`);
        }
      }
    });
  }

  /** A new handle, which lasts until the case ends. */
  create(typeName: string, changes: Arguments = {}): Made {
    const { name, tag } = functionThat('creates', typeNamed(typeName));
    return this.call(name, { ...tag, ...changes }).made as Made;
  }

  destroy(made: Made): void {
    const { name, handle, tag } = functionThat('destroys', made.type);
    this.call(name, { ...tag, [handle]: made });
  }

  /** Makes something once for all cases, none of which may change it. */
  once<Result>(key: string, make: () => Result): Result {
    if (this.#cache.has(key)) return this.#cache.get(key) as Result;
    const own = this.#own;
    this.#own = this.#shared;
    try {
      const result = make();
      this.#cache.set(key, result);
      return result;
    } finally {
      this.#own = own;
    }
  }

  /** The handle of this type that valid calls take. */
  usual(typeName: string): Made {
    return this.once(typeName, () => this.create(typeName));
  }

  /** Whether a step went well whose faults are for other cases to report. */
  attempt(step: () => void): boolean {
    try {
      step();
      return true;
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }

  /** Destroys what the case made. An object that will not go keeps its workspace. */
  endCase(): void {
    for (const made of this.#own.splice(0).reverse()) {
      if (!made.isDestroyed) this.attempt(() => this.destroy(made));
      if (made.isDestroyed) for (const buffer of made.workspace) buffer.free();
    }
  }

  /** Destroys the shared handles too, which a failed case may have spoilt. */
  reset(): void {
    this.#own.unshift(...this.#shared.splice(0));
    this.endCase();
    this.#cache.clear();
  }

  /** Adds the valid arguments that are not given, and turns settings into parameters. */
  #complete(callable: ApiFunction, changes: Arguments): Arguments {
    const args = validArguments(this, callable, changes);
    for (const parameter of callable.parameters) {
      const value = args[parameter.name];
      if (!(value instanceof Settings) || parameter.kind !== 'handle') continue;
      const made = (args[parameter.name] = this.create(parameter.type as string));
      for (const [name, setting] of Object.entries(value.values)) writeAttribute(this, made, name, setting);
    }
    return args;
  }

  #workspacesFor({ query, parameters }: ApiFunction, args: Arguments, spare = 0): Record<string, Sizes> {
    if (!query) return {};
    const answer = this.call(query, args);
    const sized = parameters.filter(({ kind }) => kind === 'workspace');
    return Object.fromEntries(
      sized.map(({ name }) => {
        const [host, device] = answer.numbers(`${name}Descriptor`);
        return [name, { host: host + spare, device: device + spare }];
      }),
    );
  }

  #invoke<Result>(
    callable: ApiFunction,
    args: Arguments,
    shaping: Arguments,
    statuses: readonly string[],
    inspect: (frame: Frame) => Result,
  ): Result {
    const { name, query } = callable;
    if (!this.has(name)) throw new Unavailable([name], 'is not exported');
    if (this.options.broken?.includes(name)) throw new Unavailable([name], 'crashed or hung on a valid call');
    const frame = this.#layOut(callable, args, shaping);
    try {
      this.options.onCall?.(name, statuses.includes(SUCCESS));
      const status = statusText(this.library.symbols[name as SymbolName](...frame.raw) as number);
      if (status === SUCCESS) markDestroyed(callable, args);
      frame.checkBounds();
      if (statuses.includes(status)) return inspect(frame);
      const blamed = query && status === statusNamed('INVALID_SIZE') ? [name, query] : [name];
      throw new Fault(blamed, `returned ${status}, not ${statuses.join(' or ')}${this.#reason(name, status)}`);
    } finally {
      frame.free();
    }
  }

  #layOut(callable: ApiFunction, args: Arguments, shaping: Arguments): Frame {
    try {
      return new Frame(callable, this.library.memory, args, shaping);
    } catch (error) {
      if (!(error instanceof RangeError) || !callable.query) throw error;
      throw new Fault([callable.query], `asks for a workspace that cannot be allocated (${error.message})`);
    }
  }

  /** The library's own account of a failure, if it keeps one and it is of this function. */
  #reason(name: string, status: string): string {
    if (status === SUCCESS || !this.has('cuestExtGetLastError')) return '';
    const reason = this.library.symbols.cuestExtGetLastError();
    return reason.startsWith(`${name}:`) ? ` (${reason.slice(name.length + 1).trim()})` : '';
  }

  #adopt(name: string, parameter: NewHandleParameter, args: Arguments, bytes: Uint8Array, frame: Frame): Made {
    const [address] = new BigUint64Array(bytes.buffer);
    if (address === 0n) throw new Fault([name], `succeeded, but ${parameter.name} is null`);
    const isSelected = ({ family, tag }: HandleType): boolean =>
      family === parameter.family && tag === args[parameter.selectedBy as string];
    const dimensions = Object.entries(parameter.dimensions).map(([key, { tree }]) => [
      key,
      evaluate(tree, scopeOf(args)),
    ]);
    const made = {
      type: parameter.type ? typeNamed(parameter.type) : find(api.handles, 'such tag', isSelected),
      address,
      dimensions: Object.fromEntries(dimensions),
      workspace: frame.takePersistent(),
      isDestroyed: false,
    };
    this.#own.push(made);
    return made;
  }
}

const defined = (args: Arguments): Arguments =>
  Object.fromEntries(Object.entries(args).filter(([, value]) => value !== undefined));

function markDestroyed({ parameters }: ApiFunction, args: Arguments): void {
  for (const each of parameters) {
    const made = each.kind === 'handle' && each.lifetime === 'destroyed' && (args[each.name] as Made | null);
    if (made) made.isDestroyed = true;
  }
}
