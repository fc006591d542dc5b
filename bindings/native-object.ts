// What the bindings know of an object in the library, and the memory that they keep alive for it.
import { api } from '../generated/ts/api.js';
import type { HandleType } from '../spec/model.js';
import { addon } from './addon.js';
import type { Backend } from './backend.js';
import type { Access } from './memory.js';

/** For each type of object: its Destroy function, and the arguments that come before the handle. */
const destroyers = new Map<HandleType, [name: string, ...tag: number[]]>();
for (const { name, parameters } of api.functions) {
  const target = parameters.at(-1);
  if (target?.kind !== 'handle' || target.lifetime !== 'destroyed') continue;
  for (const type of api.handles) {
    if (target.type === type.name) destroyers.set(type, [name]);
    else if (target.selectedBy && target.family === type.family) destroyers.set(type, [name, type.tag]);
  }
}

/** All that it takes to destroy an object once nothing refers to it. */
class Remains {
  readonly destroyInLibrary: () => void;
  readonly #ticket: number | undefined;

  constructor(
    backend: Backend,
    type: HandleType,
    address: number | bigint,
    readonly workspace: readonly Access[],
  ) {
    const [name, ...tag] = destroyers.get(type) as [string, ...number[]];
    this.destroyInLibrary = () => backend.functions[name](...tag, address);
    this.#ticket = backend.deferredFunctions?.[name](...tag, address);
    for (const span of workspace) span.region.claim(span);
  }

  release(): void {
    if (this.#ticket !== undefined) addon.dropDeferred(this.#ticket);
    for (const span of this.workspace) span.region.unclaim(span);
  }
}

const forgotten = new FinalizationRegistry((remains: Remains) => {
  remains.destroyInLibrary();
  remains.release();
});

export class NativeObject {
  /** Absent once the object is destroyed. */
  #remains: Remains | undefined;
  #parents: readonly NativeObject[];

  constructor(
    readonly backend: Backend,
    readonly type: HandleType,
    readonly address: number | bigint,
    /** The sizes that shapes use, such as nao. */
    readonly dimensions: Readonly<Record<string, number>>,
    workspace: readonly Access[],
    parents: readonly NativeObject[],
  ) {
    this.#remains = new Remains(backend, type, address, workspace);
    this.#parents = parents;
    forgotten.register(this, this.#remains, this);
  }

  /** Destroys the object, unless a Destroy call already has. */
  destroy(): void {
    this.#remains?.destroyInLibrary();
    this.markDestroyed();
  }

  /** Native memory is kept for the object, but a typed array that serves as its workspace can be taken away. */
  checkWorkspace(keyword: string): void {
    for (const { region, end } of this.#remains?.workspace ?? []) {
      if (region.end < end) throw new RangeError(`${keyword}: its persistent workspace was detached or has shrunk`);
    }
    for (const parent of this.#parents) parent.checkWorkspace(keyword);
  }

  /** To be called once the library has destroyed it. */
  markDestroyed(): void {
    forgotten.unregister(this);
    this.#remains?.release();
    this.#remains = undefined;
    this.#parents = [];
  }
}
