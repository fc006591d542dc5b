import type { ApiFunction, Parameter } from '../../spec/model.js';
import { checkKeywords } from '../values.js';
import { readerOf, type Value } from './read.js';

/** A function of the spec, with what its calls need worked out once. */
export class Signature {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly #keywords: string[];
  readonly #readers: ((value: unknown) => Value)[];

  constructor({ name, parameters }: ApiFunction) {
    this.name = name;
    this.parameters = parameters;
    this.#keywords = parameters.filter(({ kind }) => kind !== 'attributeSize').map(({ keyword }) => keyword);
    this.#readers = parameters.map(readerOf);
  }

  indexOf(name: string | undefined): number {
    return this.parameters.findIndex((parameter) => parameter.name === name);
  }

  /** The checked values, in C's order. */
  read(keywords: unknown): Value[] {
    checkKeywords(this.name, keywords, this.#keywords);
    return this.parameters.map(({ kind, keyword }, index) => {
      if (kind === 'attributeSize') return undefined;
      const value = keywords[keyword];
      if (value === undefined) throw new TypeError(`${this.name}: the keyword ${keyword} is missing`);
      return this.#readers[index](value);
    });
  }
}
