import { Workspace, type WorkspaceDescriptor } from '../workspace.js';

/** A larger workspace is given back at once, so that it does not add to the peak of later calls. */
const LARGEST_KEPT = 256 * 2 ** 20;

/** A context's temporary workspace, kept between calls because touching fresh pages is slow. */
export class Scratch {
  #idle: Workspace | undefined;

  /** Calls that run at once each get their own. */
  borrow(needed: WorkspaceDescriptor): Workspace {
    const idle = this.#idle;
    this.#idle = undefined;
    if (idle && idle.deviceBufferSizeInBytes >= needed.deviceBufferSizeInBytes) return idle;
    idle?.free();
    return Workspace(needed);
  }

  giveBack(workspace: Workspace): void {
    if (this.#idle || workspace.deviceBufferSizeInBytes > LARGEST_KEPT) workspace.free();
    else this.#idle = workspace;
  }

  free(): void {
    this.#idle?.free();
    this.#idle = undefined;
  }
}
