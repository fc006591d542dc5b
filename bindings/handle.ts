import { type Callable, callable } from './callable.js';
import type { NativeObject } from './native-object.js';

/** @internal */
export interface HandleState {
  readonly className: string;
  object?: NativeObject;
  /** By an object of the owned layer, whose promises count on it. It may be used, but not destroyed or filled anew. */
  isOwned?: boolean;
}

/** Empty, and so null, until a Create call fills it. An object that no handle refers to is destroyed in time. */
export class Handle<Name extends string = string> {
  /** Makes handles of different classes different types. */
  declare protected readonly className: Name;
  readonly #state: HandleState;

  /** @internal */
  constructor(className: Name) {
    this.#state = { className };
  }

  /** The C handle, for use with raw symbols. */
  get value(): number | bigint {
    return this.#state.object?.address ?? 0;
  }

  /** @internal */
  static stateOf(value: unknown): HandleState | undefined {
    return typeof value === 'object' && value !== null && #state in value ? value.#state : undefined;
  }
}

export function handleClass<Name extends string>(name: Name): Callable<new () => Handle<Name>> {
  return callable(
    class extends Handle<Name> {
      constructor() {
        super(name);
      }
    },
    name,
  );
}
