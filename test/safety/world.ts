/** The objects of one random sequence of calls, and what must hold after each call. */
import assert from 'node:assert/strict';
import { Handle } from '../../bindings/handle.js';
import { api } from '../../generated/ts/api.js';
import { spoil } from './faults.js';
import { GUARD, SoundCall, UNWRITTEN } from './sound-call.js';

/** Larger workspaces are asked for, but not allocated. */
const MAX_WORKSPACE = 2 ** 28;

const creatorOf = ({ name, family }) =>
  api.functions.find(({ parameters }) =>
    parameters.some((each) => each.kind === 'newHandle' && (each.type ? each.type === name : each.family === family)),
  );

/** How the calls ended, by function. */
export type Tally = Map<string, { succeeded: number; refused: number; threw: number }>;

export class World {
  readonly persistent = [];
  /** The keywords that each handle was made with. */
  readonly origins = new WeakMap();
  readonly #handles = [];
  #state = 1;
  /** A compute call that succeeded since the last change of settings, with the bits that it gave. */
  #witness;

  constructor(
    readonly ce,
    readonly foreignHandle,
    readonly tally: Tally,
  ) {}

  random = () => (this.#state = (this.#state * 48271) % 2147483647) / 2147483647;
  pick = (choices) => choices[Math.floor(this.random() * choices.length)];
  dimensionsOf = (handle) => Handle.stateOf(handle)?.object?.dimensions;

  /** A live object, which is made if there is none. */
  handleOf(name, L) {
    const fits = (each) =>
      each.name === name && each.isLive && (L === undefined || this.origins.get(each.handle).L === L);
    const type = api.handles.find((each) => each.name === name);
    if (!this.#handles.some(fits)) this.#perform(new SoundCall(this, creatorOf(type), { type, L, isPure: 1 }), 0);
    return this.pick(this.#handles.filter(fits).slice(-2))?.handle ?? this.ce[type.className]();
  }

  /** Stale, of another type, empty, or of another library. */
  oddHandle(name) {
    const alike = this.#handles.filter((each) => each.name === name);
    const empty = this.ce[(api.handles.find((each) => each.name === name) ?? this.pick(api.handles)).className]();
    return this.pick([this.pick(alike)?.handle, this.pick(this.#handles)?.handle, empty, this.foreignHandle]) ?? empty;
  }

  step(callable, seed, numFaults) {
    this.#state = seed;
    for (let warmUp = 0; warmUp < 3; warmUp++) this.random();
    if (this.random() < 0.02) this.pick(this.persistent)?.free();
    if (this.random() < 0.001) globalThis.gc!();
    this.#perform(new SoundCall(this, callable), numFaults);
    if (this.#witness && this.random() < 0.1) this.#repeatWitness();
  }

  /** Destroys some objects, in no order, and leaves the rest to the garbage collector. */
  end() {
    this.#setWitness(undefined);
    for (const { handle } of this.#handles) if (this.random() < 0.9) Handle.stateOf(handle).object?.destroy();
    for (const workspace of this.persistent) workspace.free();
  }

  #perform(call: SoundCall, numFaults) {
    const early = this.pick([0, numFaults]);
    for (let fault = 0; fault < early; fault++) spoil(call);
    if (call.callable.query) this.#addWorkspaces(call);
    for (let fault = early; fault < numFaults; fault++) spoil(call);

    const before = this.#outputsOf(call);
    const status = this.#invoke(call.callable, call.keywords);
    this.#checkGuards(call);
    if (status === 0) this.#noteSuccess(call, numFaults);
    else if (!this.#failedOnItsWay(status)) assert.deepEqual(this.#outputsOf(call), before, 'a refused call wrote');
    if (this.#witness?.call !== call) for (const cleanup of call.cleanups) cleanup();
  }

  #failedOnItsWay(status) {
    return status === this.ce.CuestStatus.CUEST_STATUS_EXCEPTION && /too extreme/.test(this.ce.cuestExtGetLastError());
  }

  /** The status, or undefined if the call threw. */
  #invoke({ name, parameters, refusals }, keywords) {
    if (!this.tally.has(name)) this.tally.set(name, { succeeded: 0, refused: 0, threw: 0 });
    let status;
    try {
      status = this.ce[name](keywords);
    } catch (error) {
      const namesKeyword = parameters.some(({ keyword }) =>
        new RegExp(`^${keyword}\\b|keyword ${keyword} `).test(error.message),
      );
      if (!(error instanceof TypeError || error instanceof RangeError) || !namesKeyword) throw error;
      this.tally.get(name).threw++;
      return undefined;
    }
    const statusName = this.ce.CuestStatus[status];
    const isListed = status === 0 || refusals.some((refusal) => refusal.status === statusName);
    if (!isListed) assert.fail(`the spec lacks ${statusName} for ${this.ce.cuestExtGetLastError()}`);
    assert.notEqual(statusName, 'CUEST_STATUS_UNKNOWN_ERROR');
    this.tally.get(name)[status === 0 ? 'succeeded' : 'refused']++;
    return status;
  }

  #addWorkspaces(call: SoundCall) {
    const { ce } = this;
    const workspaces = call.callable.parameters.filter(({ kind }) => kind === 'workspace');
    const sizes = workspaces.map(() => ce.WorkspaceDescriptor());
    const descriptors = Object.fromEntries(
      workspaces.map(({ name }, index) => [`${name}Descriptor`, sizes[index].pointer]),
    );
    this.#invoke(
      api.functions.find(({ name }) => name === call.callable.query),
      { ...call.keywords, ...descriptors },
    );
    workspaces.forEach(({ keyword, persistent }, index) => {
      const workspace = ce.Workspace(sizes[index].deviceBufferSizeInBytes < MAX_WORKSPACE ? sizes[index] : {});
      if (persistent) this.persistent.push(workspace);
      else call.cleanups.push(() => workspace.free());
      call.keywords[keyword] = workspace.pointer;
    });
  }

  #outputsOf({ callable, keywords, arrays }: SoundCall) {
    const outputs = callable.parameters.filter((each) => each.direction === 'out' && !each.clearedOnFailure);
    return outputs.map(({ keyword }) => {
      const [value, array] = [keywords[keyword], arrays.get(keyword)];
      if (array) return array.length > 0 ? array.slice() : [];
      return value?.bigint ?? value?.value;
    });
  }

  #checkGuards({ arrays }: SoundCall) {
    for (const [keyword, { buffer, length }] of arrays) {
      if (length === 0 || buffer.byteLength === 0) continue;
      const whole = new Float64Array(buffer);
      const guards = [...whole.subarray(0, GUARD), ...whole.subarray(GUARD + length)];
      assert.ok(
        guards.every((value) => value === UNWRITTEN),
        `written beyond ${keyword}`,
      );
    }
  }

  #noteSuccess(call: SoundCall, numFaults) {
    const { callable, keywords, arrays } = call;
    for (const { kind, keyword, direction, lifetime, ignored } of callable.parameters) {
      const handle = keywords[keyword];
      const entry = this.#handles.find((each) => each.handle === handle);
      if (ignored) continue;
      if (kind === 'newHandle') {
        const { name } = Handle.stateOf(handle).object.type;
        if (entry) Object.assign(entry, { name, isLive: true });
        else this.#handles.push({ name, handle, isLive: true });
        this.origins.set(handle, keywords);
      }
      if (lifetime === 'destroyed' && entry) entry.isLive = false;
      if ((kind === 'newHandle' && entry) || (kind === 'handle' && direction === 'inout')) this.#setWitness(undefined);
      if (kind === 'array' && direction === 'out' && numFaults === 0) {
        const isWritten = arrays.get(keyword).every((value) => Number.isFinite(value) && value !== UNWRITTEN);
        assert.ok(isWritten, `${callable.name} left ${keyword} unwritten or not finite`);
      }
    }
    const computes = callable.query && arrays.size > 0 && !this.#witness && numFaults === 0;
    if (computes) this.#setWitness({ call, outputs: this.#outputsOf(call) });
  }

  #setWitness(witness) {
    for (const cleanup of this.#witness?.call.cleanups ?? []) cleanup();
    this.#witness = witness;
  }

  /** Nothing since may have changed what the call gives, unless it ended one of its objects. */
  #repeatWitness() {
    const { call, outputs } = this.#witness;
    const status = this.ce.CuestStatus[this.#invoke(call.callable, call.keywords)];
    assert.match(status, /SUCCESS|INVALID_TYPE|INVALID_PLAN|NULL_POINTER|INVALID_HANDLE/);
    assert.deepEqual(this.#outputsOf(call), outputs, `${call.callable.name} gave other bits`);
    this.#setWitness(undefined);
  }
}
