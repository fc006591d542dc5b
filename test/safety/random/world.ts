/** One random sequence of calls on the bare bindings: its objects, and what must hold after each call. */
import assert from 'node:assert/strict';
import { cudart } from 'cuest-ts/cuda';
import { Handle } from '../../../bindings/handle.js';
import { api } from '../../../generated/ts/api.js';
import { spoil } from './faults.js';
import { GUARD, SoundCall, UNWRITTEN } from './sound-call.js';
import { isOverflow, type Tally } from './tally.js';
import { creatorOf, type Dice, handleType, namesKeyword } from './values.js';

/** Larger workspaces are asked for, but not allocated. */
const MAX_WORKSPACE = 2 ** 28;

const functions = new Map(api.functions.map((each) => [each.name, each]));

/** The call's outputs, as they are now. */
function outputsOf({ callable, keywords, arrays }: SoundCall) {
  const outputs = callable.parameters.filter((each) => each.direction === 'out' && !each.clearedOnFailure);
  return outputs.map(({ keyword }) => {
    const [value, array] = [keywords[keyword], arrays.get(keyword)];
    if (array) return array.byteLength > 0 ? array.slice() : [];
    return value?.bigint ?? value?.value;
  });
}

function checkGuards({ arrays }: SoundCall) {
  for (const [keyword, { buffer, byteLength }] of arrays) {
    if (byteLength === 0) continue;
    const whole = new Float64Array(buffer);
    const guards = [...whole.subarray(0, GUARD), ...whole.subarray(GUARD + byteLength / 8)];
    assert.ok(
      guards.every((value) => value === UNWRITTEN),
      `written beyond ${keyword}`,
    );
  }
}

const outputArrays = ({ callable, arrays }: SoundCall) =>
  callable.parameters
    .filter(({ keyword, direction, ignored }) => direction === 'out' && !ignored && arrays.has(keyword))
    .map(({ keyword }) => arrays.get(keyword));

export class World {
  readonly persistent = [];
  /** Each handle that was filled: the name of its type, whether it is live, and the keywords that made it. */
  readonly #handles = new Map();
  /** A computation that succeeded since the last change of any setting, with the bits that it gave. */
  #witness;

  constructor(
    readonly ce,
    readonly dice: Dice,
    readonly tally: Tally,
    readonly foreignHandle,
  ) {}

  step(callable, numFaults) {
    const { chance, pick } = this.dice;
    if (chance(0.02)) pick(this.persistent)?.free();
    if (chance(0.01)) this.#handles.delete(pick([...this.#handles.keys()]));
    if (chance(0.001)) globalThis.gc!();
    this.#perform(new SoundCall(this, callable), numFaults);
    if (this.#witness && chance(0.1)) this.#repeatWitness();
  }

  /** Destroys most objects, parents first, and leaves the rest to the garbage collector. */
  end() {
    this.#setWitness(undefined);
    for (const handle of this.#handles.keys()) if (this.dice.chance(0.9)) Handle.stateOf(handle).object?.destroy();
    for (const workspace of this.persistent) workspace.free();
  }

  originOf = (handle) => this.#handles.get(handle)?.keywords;

  /** One of the newest live objects of a type. It is made if there is none, and is empty if that fails. */
  handleOf(name, L) {
    const fits = (each) => each.name === name && each.isLive && (L === undefined || each.keywords.L === L);
    const candidates = () => [...this.#handles.values()].filter(fits).slice(-2);
    const chosenType = handleType(name);
    if (candidates().length === 0 || this.dice.chance(0.02)) {
      this.#perform(new SoundCall(this, creatorOf(chosenType), { chosenType, L, isPure: 1 }), 0);
    }
    return this.dice.pick(candidates())?.handle ?? this.ce[chosenType.className]();
  }

  /** Parameters, often with other settings than the defaults. */
  parametersOf(name) {
    const [chosenType, parameters] = [handleType(name), this.handleOf(name)];
    while (chosenType.attributes.length > 0 && this.dice.chance(0.4)) {
      this.#perform(new SoundCall(this, functions.get('cuestParametersConfigure'), { chosenType, parameters }), 0);
    }
    return parameters;
  }

  /** Stale, of another type, empty, or of another library. */
  oddHandle(name) {
    const { pick } = this.dice;
    const all = [...this.#handles.values()];
    const empty = this.ce[(handleType(name) ?? pick(api.handles)).className]();
    const alike = pick(all.filter((each) => each.name === name));
    return pick([alike?.handle, pick(all)?.handle, empty, this.foreignHandle]) ?? empty;
  }

  /** Faults come before the query, which then sees them too, or after it. */
  #perform(call: SoundCall, numFaults) {
    const early = this.dice.pick([0, numFaults]);
    for (let fault = 0; fault < early; fault++) spoil(call);
    if (call.callable.query) this.#addWorkspaces(call);
    for (let fault = early; fault < numFaults; fault++) spoil(call);

    const before = outputsOf(call);
    const outcome = this.#invoke(call.callable, call.keywords);
    checkGuards(call);
    if (outcome === 'succeeded') this.#noteSuccess(call, numFaults);
    else if (outcome !== 'overflowed') assert.deepEqual(outputsOf(call), before, 'a refused call wrote');
    if (this.#witness?.call !== call) call.release();
  }

  #invoke(callable, keywords) {
    const outcome = this.#outcomeOf(callable, keywords);
    this.tally.add(callable.name, outcome);
    return outcome;
  }

  #outcomeOf({ name, parameters, refusals }, keywords) {
    let status;
    try {
      status = this.ce.CuestStatus[this.ce[name](keywords)];
    } catch (error) {
      if (
        !namesKeyword(
          error,
          parameters.map(({ keyword }) => keyword),
        )
      )
        throw error;
      return 'threw';
    }
    if (status === 'CUEST_STATUS_SUCCESS') return 'succeeded';
    const reason = this.ce.cuestExtGetLastError();
    assert.ok(reason.startsWith(`${name}: `), `${name} gave ${status} with the reason "${reason}"`);
    assert.ok(
      refusals.some((refusal) => refusal.status === status),
      `the spec lacks ${status} for ${reason}`,
    );
    return status === 'CUEST_STATUS_EXCEPTION' && isOverflow(reason) ? 'overflowed' : 'refused';
  }

  #addWorkspaces(call: SoundCall) {
    const { ce } = this;
    const workspaces = call.callable.parameters.filter(({ kind }) => kind === 'workspace');
    const sizes = workspaces.map(() => ce.WorkspaceDescriptor());
    const descriptors = workspaces.map(({ name }, index) => [`${name}Descriptor`, sizes[index].pointer]);
    this.#invoke(functions.get(call.callable.query), { ...call.keywords, ...Object.fromEntries(descriptors) });
    workspaces.forEach(({ keyword, persistent }, index) => {
      const size = sizes[index].deviceBufferSizeInBytes < MAX_WORKSPACE ? sizes[index].deviceBufferSizeInBytes : 0;
      const workspace = ce.Workspace({ deviceBufferSizeInBytes: size });
      // NaN, so that a result shows it if it was made of memory that the call had not written.
      if (size > 0) cudart.cudaMemset(workspace.deviceBuffer, 0xff, size);
      if (persistent) this.persistent.push(workspace);
      else call.hold(workspace);
      call.keywords[keyword] = workspace.pointer;
    });
  }

  #noteSuccess(call: SoundCall, numFaults) {
    const { callable, keywords } = call;
    for (const { kind, keyword, direction, lifetime, ignored } of callable.parameters) {
      if (ignored) continue;
      const handle = keywords[keyword];
      const mayBeRefilled = kind === 'newHandle' && numFaults > 0;
      if (mayBeRefilled || (kind === 'handle' && direction === 'inout')) this.#setWitness(undefined);
      if (kind === 'newHandle') {
        this.#handles.set(handle, { handle, name: Handle.stateOf(handle).object.type.name, isLive: true, keywords });
      } else if (lifetime === 'destroyed' && this.#handles.has(handle)) {
        this.#handles.get(handle).isLive = false;
      }
    }
    const outputs = outputArrays(call);
    if (numFaults > 0 || outputs.length === 0) return;
    const isWritten = (array) => array.every((value) => Number.isFinite(value) && value !== UNWRITTEN);
    assert.ok(outputs.every(isWritten), `${callable.name} left an output unwritten or not finite`);
    if (!this.#witness) this.#setWitness({ call, outputs: outputsOf(call) });
  }

  #setWitness(witness) {
    this.#witness?.call.release();
    this.#witness = witness;
  }

  /** No call since may have changed what this one gives, unless it ended one of its objects. */
  #repeatWitness() {
    const { call, outputs } = this.#witness;
    for (const array of outputArrays(call)) array.fill(UNWRITTEN);
    if (this.#invoke(call.callable, call.keywords) === 'succeeded') {
      assert.deepEqual(outputsOf(call), outputs, `${call.callable.name} gave other bits`);
    } else {
      assert.match(this.ce.cuestExtGetLastError(), /is destroyed|was spent|is null/);
    }
    this.#setWitness(undefined);
  }
}
