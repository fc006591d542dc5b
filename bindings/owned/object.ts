/// <reference lib="esnext.disposable" preserve="true" />
import type { Handle } from '../handle.js';
import { readAttribute } from './attributes.js';
import type { Ownership } from './ownership.js';

const forgotten = new FinalizationRegistry<Ownership>((ownership) => ownership.dispose());

/** An object of the library that `using`, `dispose()` or the garbage collector frees. */
export abstract class OwnedObject<Raw extends Handle = Handle> {
  readonly #ownership: Ownership;

  /** @internal */
  constructor(ownership: Ownership) {
    this.#ownership = ownership;
    forgotten.register(this, ownership, this);
  }

  /** For use with `cuest-ts/bindings`, for as long as this object is held. This object still owns it. */
  get handle(): Raw {
    return this.#ownership.require('handle').handle as Raw;
  }

  /** Ends the use of this object. It is freed as soon as no plan and no running call needs it. */
  dispose(): void {
    forgotten.unregister(this);
    this.#ownership.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal */
  static ownershipOf(value: unknown): Ownership | undefined {
    return typeof value === 'object' && value !== null && #ownership in value ? value.#ownership : undefined;
  }

  /** @internal */
  protected query(index: number): unknown {
    const { context, handle, object } = this.#ownership;
    const attribute = object.type.attributes[index];
    this.#ownership.require(attribute.field);
    return readAttribute('cuestQuery', { handle: context.handle, type: object.type.tag, object: handle }, attribute);
  }
}
