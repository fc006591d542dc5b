/** The numbers that random calls are made of. Only those that physics constrains are named; the rest follow from the spec. */
import { api } from '../../../generated/ts/api.js';

export const WRONG_TYPES = [undefined, null, 'text', {}, [], [[1]], [undefined], Symbol('s'), () => 0, new Date(0)];
const HUGE_INTEGERS = [2 ** 31, 2 ** 32 + 1, 2 ** 53, 2n ** 61n, 2n ** 64n - 1n, 2n ** 64n];
export const ODD_INTEGERS = [0, -0, -1, 0.5, 7, 65, ...HUGE_INTEGERS, NaN, Infinity, -Infinity];
/** Within the limits for one argument or another, and so able to reach a kernel. */
const EXTREME_REALS = [0, -1, 5e-324, 1e-300, 1e-10, 1e-4, 1e8, 1e12, -1e12, 1e14, 1e30, 1e75];
export const ODD_REALS = [...EXTREME_REALS, 1e300, NaN, Infinity, -Infinity];

const SOUND = {
  isPure: [1, 1, true, 0],
  L: [0, 0, 1, 1, 2, 3],
  numAtoms: [2],
  numECPAtoms: [1],
  numShells: [1],
  numElectrons: [2],
  thresholdPQ: [1e-14, 0, 1e-2],
  epsilon: [78],
  numShellsPerAtom: [2],
  activeIndices: [0, 1],
  numAngularPoints: [6, 14, 18],
  numAngularPointsPerAtom: [14, 26],
  zetas: [4.9],
};

/** The angular momentum that a shell must have, as this argument or as its element. */
export const shellL = (name, index = 0) => ({ shells: index % 2, topShell: 1 })[name];

export const handleType = (name) => api.handles.find((each) => each.name === name);

export const creatorOf = ({ name, family }) =>
  api.functions.find(({ parameters }) =>
    parameters.some((each) => each.kind === 'newHandle' && (each.type ? each.type === name : each.family === family)),
  );

/** Park and Miller's generator. Each step has a seed of its own, so that fast-check can shrink a sequence of them. */
export class Dice {
  #state = 1;

  /** `extremity` is the share of real numbers that are extreme. */
  constructor(readonly extremity: number) {}

  seed(seed) {
    this.#state = seed;
    for (let warmUp = 0; warmUp < 3; warmUp++) this.next();
  }

  next = () => (this.#state = (this.#state * 48271) % 2147483647) / 2147483647;
  chance = (probability) => this.next() < probability;
  pick = (choices) => choices[Math.floor(this.next() * choices.length)];

  /** A scalar, or an element of an array. */
  number({ name, type, memory }) {
    if (type !== 'double') return this.pick(SOUND[name] ?? [1, 2, 3]);
    if (this.chance(this.extremity)) return this.pick(EXTREME_REALS);
    return this.pick(SOUND[name] ?? [memory === 'device' ? this.next() - 0.3 : 0.1 + 2 * this.next()]);
  }

  member = (type) => this.pick(api.enums.find(({ name }) => name === type).members).value;

  attribute({ type, default: usual = 0 }) {
    if (type === 'string') return this.pick(['', 'folder']);
    const others = { double: [0.3, 6, this.pick(ODD_REALS)], uint64_t: [0, 1, 2n ** 64n - 1n] }[type] ?? [0, 1, 2, 3];
    return this.pick([usual, this.pick(others)]);
  }
}

/** Whether an error is the bindings' refusal of one of the keywords. */
export const namesKeyword = (error, keywords) =>
  (error instanceof TypeError || error instanceof RangeError) &&
  keywords.some((keyword) => new RegExp(`^${keyword}\\b|keyword ${keyword} `).test(error.message));
