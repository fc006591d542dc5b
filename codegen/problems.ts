export class SpecError extends Error {
  override name = 'SpecError';
}

/** Gathers what is wrong with the spec, so that one run reports all of it. */
export class Problems {
  readonly #lines: string[] = [];

  add(entry: string, message: string): void {
    this.#lines.push(`  ${entry}: ${message}`);
  }

  /** Maps the entries. One whose conversion throws a SpecError is reported under its name and left out. */
  map<Entry extends { name: string }, Result>(entries: readonly Entry[], convert: (entry: Entry) => Result): Result[] {
    return entries.flatMap((entry) => {
      try {
        return [convert(entry)];
      } catch (error) {
        if (!(error instanceof SpecError)) throw error;
        this.add(entry.name, error.message);
        return [];
      }
    });
  }

  requireUnique(entry: string, what: string, values: readonly (string | number)[]): void {
    for (const value of new Set(values.filter((each, index) => values.indexOf(each) !== index))) {
      this.add(entry, `the ${what} ${value} is used more than once`);
    }
  }

  throwIfAny(): void {
    if (this.#lines.length > 0) throw new SpecError(`The spec is not valid:\n${this.#lines.join('\n')}`);
  }
}

/** Puts an entry's name before the message of a SpecError. */
export function within<Result>(entry: string, convert: () => Result): Result {
  try {
    return convert();
  } catch (error) {
    throw error instanceof SpecError ? new SpecError(`${entry}: ${error.message}`) : error;
  }
}
