type Outcome = 'succeeded' | 'refused' | 'threw' | 'overflowed';

/** How the calls ended, by function. */
export class Tally {
  readonly #totals = { succeeded: 0, refused: 0, threw: 0, overflowed: 0 };
  readonly #seen = new Set<string>();

  add(name: string, outcome: Outcome) {
    this.#totals[outcome]++;
    this.#seen.add(`${name} ${outcome}`);
  }

  get total() {
    return Object.values(this.#totals).reduce((sum, count) => sum + count);
  }

  /** Which of the functions never ended in which of these ways. */
  missing = (names: string[], outcomes: Outcome[]) =>
    names.flatMap((name) => outcomes.map((outcome) => `${name} ${outcome}`)).filter((each) => !this.#seen.has(each));

  toString = () => `${this.total} calls: ${JSON.stringify(this.#totals)}`;
}

/** The one failure that may leave outputs written. */
export const isOverflow = (reason: string) => /too extreme|overflow/.test(reason);
