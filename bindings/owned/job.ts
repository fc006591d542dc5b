// One call of the owned layer, from its options to its result.
import { api } from '../../generated/ts/api.js';
import { CuestStatus } from '../../generated/ts/enums.js';
import { elementCount } from '../../spec/evaluate.js';
import type { ApiFunction, HandleType, Parameter } from '../../spec/model.js';
import { outputName, ownedView, type OwnedView } from '../../spec/owned.js';
import { addon } from '../addon.js';
import { Call } from '../call/call.js';
import { handleTypes, newArray } from '../call/read.js';
import { Signature } from '../call/signature.js';
import { Handle } from '../handle.js';
import { backend } from '../library.js';
import * as ce from '../types.js';
import { checkKeywords } from '../values.js';
import { boxOf, createParameters, createResults, readResults } from './attributes.js';
import { callOrThrow, CuestError } from './error.js';
import { Inputs } from './inputs.js';
import type { OwnedObject } from './object.js';
import { Ownership } from './ownership.js';

/** The workspaces that creating an object takes. */
export interface MemoryNeeds {
  persistentBytes: number;
  temporaryBytes: number;
}

const typeOf = ({ type }: { type?: string }): HandleType => handleTypes.get(type ?? '') as HandleType;

class Job {
  readonly #callable: ApiFunction;
  readonly #view: OwnedView;
  readonly #inputs: Inputs;
  readonly #keywords: Record<string, unknown> = {};
  readonly #arrays = new Map<Parameter, Float64Array>();
  readonly #cleanups: (() => void)[] = [];
  #context: Ownership | undefined;
  #persistent: ce.Workspace | undefined;

  constructor(name: string, copiesInputs = false) {
    this.#callable = api.functions.find((each) => each.name === name) as ApiFunction;
    this.#view = ownedView(this.#callable, api);
    this.#inputs = new Inputs(this.#callable, copiesInputs);
  }

  /** Makes every keyword but the workspaces and the output arrays. */
  prepare(self: OwnedObject | undefined, given: unknown = {}): void {
    const { parameters, method = 'Context' } = this.#callable;
    const { receiver, inputs, options } = this.#view;
    checkKeywords(method, given, [...inputs.map(({ keyword }) => keyword), ...options.map(({ field }) => field)]);
    if (receiver) {
      const ownership = this.#inputs.use(self, receiver, method);
      this.#context = ownership.context;
      this.#inputs.values[parameters[0].name] = this.#context;
      this.#inputs.values[receiver.name] = ownership;
    }
    this.#inputs.read(inputs, given);
    for (const parameter of parameters) {
      if (parameter.kind !== 'workspace') this.#keywords[parameter.keyword] = this.#keywordValue(parameter, given);
    }
  }

  query(): Record<'persistent' | 'temporary', ce.WorkspaceDescriptor> {
    const sizes = { persistent: ce.WorkspaceDescriptor(), temporary: ce.WorkspaceDescriptor() };
    const twin = api.functions.find(({ name }) => name === this.#callable.query) as ApiFunction;
    const answers = twin.parameters
      .filter((each) => each.kind === 'descriptor')
      .filter(({ direction }) => direction === 'out')
      .map(({ keyword, persistent }) => [keyword, (persistent ? sizes.persistent : sizes.temporary).pointer]);
    callOrThrow(twin.name, { ...this.#keywords, ...Object.fromEntries(answers) });
    return sizes;
  }

  /** After the query, which refuses bad counts before anything is allocated for them. */
  allocate(): void {
    if (!this.#callable.query) return;
    const sizes = this.query();
    const { scratch } = this.#context as Ownership;
    for (const parameter of this.#callable.parameters) {
      if (parameter.kind === 'array' && parameter.direction === 'out') {
        const array = newArray(
          'double',
          elementCount(parameter.shape, this.#inputs),
          outputName(parameter),
        ) as Float64Array;
        this.#arrays.set(parameter, array);
        this.#keywords[parameter.keyword] = ce.Pointer.from(array);
      } else if (parameter.kind === 'workspace' && parameter.persistent) {
        this.#persistent = ce.Workspace(sizes.persistent);
        this.#keywords[parameter.keyword] = this.#persistent.pointer;
      } else if (parameter.kind === 'workspace') {
        const temporary = scratch.borrow(sizes.temporary);
        this.#cleanups.push(() => scratch.giveBack(temporary));
        this.#keywords[parameter.keyword] = temporary.pointer;
      }
    }
  }

  run(): void {
    callOrThrow(this.#callable.name, this.#keywords);
  }

  async runInBackground(): Promise<void> {
    const signature = new Signature(this.#callable);
    const call = new Call(backend, signature, signature.read(this.#keywords));
    const { status, error } = await addon.asyncFunctions[signature.name](...call.args);
    if (call.finish(status) !== CuestStatus.CUEST_STATUS_SUCCESS) throw new CuestError(status, error);
  }

  result(): unknown {
    const entries = this.#view.outputs.map((output) => [outputName(output), this.#outputValue(output)]);
    return entries.length > 1 ? Object.fromEntries(entries) : entries[0]?.[1];
  }

  [Symbol.dispose](): void {
    this.#persistent?.free();
    for (const cleanup of this.#cleanups.reverse()) cleanup();
    this.#inputs.release();
  }

  #keywordValue(parameter: Parameter, options: Record<string, unknown>): unknown {
    if (parameter.kind === 'handle' && parameter.family !== 'objects') {
      const type = typeOf(parameter);
      const holder = parameter.family === 'parameters' ? createParameters(type, options) : createResults(type);
      this.#cleanups.push(() => Handle.stateOf(holder)?.object?.destroy());
      return holder;
    }
    if (parameter.kind === 'newHandle') return new Handle(typeOf(parameter).className);
    return parameter.kind === 'box' ? boxOf(parameter.type)() : this.#inputs.keywordValue(parameter);
  }

  #outputValue(output: Parameter): unknown {
    const value = this.#keywords[output.keyword];
    if (output.kind === 'box') return (value as { value: number }).value;
    if (output.kind === 'handle') return readResults(typeOf(output), value as ce.Results);
    if (output.kind !== 'newHandle') return this.#arrays.get(output);
    const ownership = new Ownership(value as Handle, this.#context, this.#inputs.parents(), this.#persistent);
    this.#persistent = undefined;
    return ownership;
  }
}

/** @internal The outputs of the function; for a new object, its Ownership. */
export function perform<Result>(name: string, self: OwnedObject | undefined, options: unknown): Result {
  using job = new Job(name);
  job.prepare(self, options);
  job.allocate();
  job.run();
  return job.result() as Result;
}

/** @internal */
export async function performAsync<Result>(name: string, self: OwnedObject, options: unknown): Promise<Result> {
  using job = new Job(name, true);
  job.prepare(self, options);
  job.allocate();
  await job.runInBackground();
  return job.result() as Result;
}

/** @internal */
export function measure(name: string, self: OwnedObject, options: unknown): MemoryNeeds {
  using job = new Job(name);
  job.prepare(self, options);
  const { persistent, temporary } = job.query();
  return { persistentBytes: persistent.deviceBufferSizeInBytes, temporaryBytes: temporary.deviceBufferSizeInBytes };
}
