import { Handle, type HandleState } from '../handle.js';
import type { NativeObject } from '../native-object.js';
import type { Workspace } from '../workspace.js';
import { Scratch } from './scratch.js';

/** Counts who uses an object: its owner, its children and running calls. The last to leave destroys it. */
export class Ownership {
  readonly object: NativeObject;
  /** The context that the object's methods run on; for a context, itself. */
  readonly context: Ownership;
  readonly scratch: Scratch;
  #users = 1;
  #isDisposed = false;

  constructor(
    readonly handle: Handle,
    context: Ownership | undefined,
    private readonly parents: readonly Ownership[],
    private readonly workspace: Workspace | undefined,
  ) {
    const state = Handle.stateOf(handle) as HandleState;
    state.isOwned = true;
    this.object = state.object as NativeObject;
    this.context = context ?? this;
    this.scratch = context?.scratch ?? new Scratch();
    context?.retain();
    for (const parent of parents) parent.retain();
  }

  /** Throws if the owner has let go of the object. */
  require(label: string): this {
    if (this.#isDisposed) throw new TypeError(`${label}: this ${this.object.type.ownedName} is disposed`);
    return this;
  }

  retain(): void {
    this.#users++;
  }

  release(): void {
    if (--this.#users > 0) return;
    this.object.destroy();
    this.workspace?.free();
    for (const parent of this.parents) parent.release();
    if (this.context === this) this.scratch.free();
    else this.context.release();
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.release();
  }
}
