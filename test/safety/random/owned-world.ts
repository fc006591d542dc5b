/** One random sequence on the owned layer: calls, promises, and dispose in any order. */
import assert from 'node:assert/strict';
import { Context, CuestError } from 'cuest-ts';
import { Handle } from '../../../bindings/handle.js';
import { api } from '../../../generated/ts/api.js';
import { elementCount } from '../../../spec/evaluate.js';
import { ownedView } from '../../../spec/owned.js';
import { isLive } from '../../support/bare.js';
import { spoiltSequence } from './faults.js';
import { isOverflow, type Tally } from './tally.js';
import {
  creatorOf,
  type Dice,
  handleType,
  namesKeyword,
  ODD_INTEGERS,
  ODD_REALS,
  shellL,
  WRONG_TYPES,
} from './values.js';

export class OwnedWorld {
  /** Each object: its raw handle, its type, whether it is disposed, and the options that made it. */
  readonly #objects = new Map();
  readonly #pending = [];

  constructor(
    readonly dice: Dice,
    readonly tally: Tally,
  ) {}

  async step(callable, numFaults) {
    const { chance } = this.dice;
    this.#perform(callable, numFaults);
    while (chance(0.15)) this.#disposeOfAny();
    if (chance(0.001)) globalThis.gc!();
    if (chance(0.1)) await this.#pending.shift();
  }

  /** Nothing may outlive the last dispose and the last promise. */
  async end() {
    for (let left = this.#objects.size; left > 0; left--) this.#disposeOfAny();
    for (const object of this.#objects.keys()) object.dispose();
    await Promise.all(this.#pending);
    for (const { handle, type } of this.#objects.values()) assert.ok(!isLive(handle), `a ${type.name} is left`);
  }

  #dispose(object) {
    object?.dispose();
    if (object) this.#objects.get(object).isDisposed = true;
  }

  #disposeOfAny = () => this.#dispose(this.dice.pick([...this.#objects.keys()]));

  #adopt(object, options) {
    const { handle } = object;
    this.#objects.set(object, { object, handle, options, ...Handle.stateOf(handle).object });
    return object;
  }

  /** Undefined if there is none, and none can be made. */
  #objectOf(name, L) {
    const fits = ({ type, isDisposed, options }) =>
      type.name === name && !isDisposed && (L === undefined || options.L === L);
    const found = this.dice.pick([...this.#objects.values()].filter(fits).slice(-2));
    if (found) return found.object;
    if (name === 'cuestHandle_t') return this.#adopt(new Context(), {});
    return this.#perform(creatorOf(handleType(name)), 0, { L, isPure: true }).result;
  }

  /** Every argument by its C name, with the counts that the method leaves out. */
  #soundValues({ parameters }, given) {
    const { dice } = this;
    const values = {};
    const scope = {
      argument: (name, index) => Number(index === undefined ? values[name] : values[name][index]),
      length: (name) => values[name].length,
      dimension: (of, name) => this.#objects.get(values[of])?.dimensions[name] ?? 1,
    };
    const elements = ({ shape }, make) => Array.from({ length: elementCount(shape, scope) }, (_, index) => make(index));
    const makers = {
      scalar: (each) => dice.number(each),
      enum: ({ type }) => dice.member(type),
      handle: ({ name, type, family }) => (family === 'objects' ? this.#objectOf(type, shellL(name)) : undefined),
      handleArray: (each) => elements(each, (index) => this.#objectOf(each.type, shellL(each.name, index))),
      array: (each) => elements(each, () => dice.number(each)),
      descriptor: () => dice.pick([undefined, 0, 1e3]),
    };
    for (const each of parameters.filter(({ direction }) => direction !== 'out')) {
      values[each.name] = given[each.name] ?? makers[each.kind]?.(each);
    }
    const basis = this.#objects.get(values.pairList)?.options.basis;
    return basis && !this.#objects.get(basis).isDisposed ? { ...values, basis, primaryBasis: basis } : values;
  }

  #spoil(options, { keyword, kind, type }) {
    const { dice } = this;
    const odd = () =>
      dice.pick(kind.startsWith('handle') ? [...this.#objects.keys()] : type === 'double' ? ODD_REALS : ODD_INTEGERS);
    const value = options[keyword];
    const spoilt = dice.pick([
      () => dice.pick(WRONG_TYPES),
      odd,
      () => spoiltSequence(dice, value, odd),
      () => value,
    ])();
    // The caller's code runs in the middle of the call.
    const get = () => (this.#disposeOfAny(), spoilt);
    Object.defineProperty(options, keyword, spoilt === value ? { get } : { value: spoilt });
  }

  #perform(callable, numFaults, given = {}) {
    const { dice } = this;
    const view = ownedView(callable, api);
    const values = this.#soundValues(callable, given);
    const self = values[view.receiver.name];
    if (!self) return {};
    const options = Object.fromEntries([
      ...view.inputs.map(({ keyword, name }) => [keyword, values[name]]),
      ...view.options.filter(() => dice.chance(0.2)).map((each) => [each.field, dice.attribute(each)]),
    ]);
    const soundOptions = { ...options };
    for (let fault = 0; fault < numFaults && view.inputs.length > 0; fault++)
      this.#spoil(options, dice.pick(view.inputs));

    const settle = (result, error) => this.#settle(callable, view, result, error);
    let outcome;
    try {
      outcome = settle(self[callable.method](options));
    } catch (error) {
      outcome = settle(undefined, error);
    }
    if (callable.query && dice.chance(0.5)) {
      const promise = self[`${callable.method}Async`](options).then(settle, (error) => settle(undefined, error));
      this.#pending.push(promise.then((late) => this.#compare(callable, outcome, late)));
    }
    if (outcome.result?.dispose) this.#adopt(outcome.result, soundOptions);
    return outcome;
  }

  #settle({ name, method }, { inputs }, result, error) {
    if (error instanceof CuestError) this.tally.add(name, isOverflow(error.reason) ? 'overflowed' : 'refused');
    else if (!error) this.tally.add(name, 'succeeded');
    else if (namesKeyword(error, [method, ...inputs.map(({ keyword }) => keyword)])) this.tally.add(name, 'threw');
    else throw error;
    return { result, reason: error?.message };
  }

  /** A promise gives what the plain call gave, whatever was disposed of meanwhile. */
  #compare({ name }, early, late) {
    // Only the plain call's object is used later, so that the sequence does not depend on timing.
    late.result?.dispose?.();
    // A getter may have disposed of an argument between the two, and an OVERWRITE gradient may have spent the plan.
    if (/is disposed|was spent/.test(late.reason)) return;
    assert.equal(late.reason, early.reason);
    if (!early.result?.dispose) assert.deepEqual(late.result, early.result, `${name} gave other bits`);
  }
}
