// The classes, boxes and enums of the interface, which are the same for every library.
export * from '../generated/ts/classes.js';
export * from '../generated/ts/enums.js';
export * from './boxes.js';
export { Pointer } from './pointer.js';
export type { Integer, Sequence } from './values.js';
export { Workspace, WorkspaceDescriptor } from './workspace.js';
