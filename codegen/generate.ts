import type { Api } from '../spec/model.js';
import { emitAddon } from './emitters/addon.js';
import { emitCppBodies } from './emitters/cpp-bodies.js';
import { emitCppTypes } from './emitters/cpp-types.js';
import { emitEntryPoints } from './emitters/entry-points.js';
import { emitHeaders } from './emitters/header.js';
import { emitOwnedLayer } from './emitters/owned.js';
import { emitPython } from './emitters/python.js';
import { emitReference } from './emitters/reference.js';
import { emitTypeScript } from './emitters/typescript.js';
import { parseSpec, readSpecFiles } from './load.js';
import { type GeneratedFile, writeIfChanged } from './output.js';
import { boysTables } from './tables/boys.js';

const EMITTERS: ((api: Api) => GeneratedFile[])[] = [
  emitHeaders,
  emitCppTypes,
  emitCppBodies,
  emitEntryPoints,
  emitAddon,
  emitTypeScript,
  emitOwnedLayer,
  emitPython,
  emitReference,
];

export function generate(): void {
  const api = parseSpec(readSpecFiles());
  [...EMITTERS.flatMap((emit) => emit(api)), ...boysTables()].forEach(writeIfChanged);
}
