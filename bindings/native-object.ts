// What the bindings know of an object in the library, and the memory that they keep alive for it.
import { api } from '../generated/ts/api.js';
import type { HandleType } from '../spec/model.js';
import type { Backend } from './backend.js';
import type { Access } from './memory.js';

/** All that it takes to destroy an object once nothing refers to it. */
interface Remains {
  backend: Backend;
  type: HandleType;
  address: number | bigint;
  workspace: readonly Access[];
}

function destroyInLibrary({ backend, type, address }: Omit<Remains, 'workspace'>): void {
  for (const { name, parameters } of api.functions) {
    const target = parameters.at(-1);
    if (target?.kind !== 'handle' || target.lifetime !== 'destroyed') continue;
    if (target.type === type.name) backend.functions[name](address);
    else if (target.selectedBy && target.family === type.family) backend.functions[name](type.tag, address);
  }
}

const forgotten = new FinalizationRegistry((remains: Remains) => {
  destroyInLibrary(remains);
  for (const span of remains.workspace) span.region.unclaim(span);
});

export class NativeObject {
  #workspace: readonly Access[];
  #parents: readonly NativeObject[];
  #isDestroyed = false;

  constructor(
    readonly backend: Backend,
    readonly type: HandleType,
    readonly address: number | bigint,
    /** The sizes that shapes use, such as nao. */
    readonly dimensions: Readonly<Record<string, number>>,
    workspace: readonly Access[],
    parents: readonly NativeObject[],
  ) {
    this.#workspace = workspace;
    this.#parents = parents;
    for (const span of workspace) span.region.claim(span);
    forgotten.register(this, { backend, type, address, workspace }, this);
  }

  /** Destroys the object, unless a Destroy call already has. */
  destroy(): void {
    if (this.#isDestroyed) return;
    destroyInLibrary(this);
    this.markDestroyed();
  }

  /** Native memory is kept for the object, but a typed array that serves as its workspace can be taken away. */
  checkWorkspace(keyword: string): void {
    for (const { region, end } of this.#workspace) {
      if (region.end < end) throw new RangeError(`${keyword}: its persistent workspace was detached or has shrunk`);
    }
    for (const parent of this.#parents) parent.checkWorkspace(keyword);
  }

  /** To be called once the library has destroyed it. */
  markDestroyed(): void {
    forgotten.unregister(this);
    for (const span of this.#workspace) span.region.unclaim(span);
    this.#workspace = [];
    this.#parents = [];
    this.#isDestroyed = true;
  }
}
