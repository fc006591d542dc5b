// This package's own library, through the addon.
import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread } from 'node:worker_threads';
import { addon } from './addon.js';
import type { Backend } from './backend.js';
import { bind } from './call/bind.js';
import { includeDir, libraryDir, packageDir, pythonDir } from './paths.js';

export const backend: Backend = {
  path: realpathSync(join(libraryDir, 'libcuest.so')),
  functions: addon.functions,
  // Only a worker's end leaves objects behind in a process that goes on.
  deferredFunctions: isMainThread ? undefined : addon.deferredFunctions,
};

export const { functions, extensions } = bind(backend);

export interface LibraryInfo {
  libraryDir: string;
  includeDir: string;
  pythonDir: string;
  instructionSet: string;
  threads: number;
  blas: string;
  libxc: string;
  /** Of the package. */
  version: string;
}

/** Throws a RangeError if CUEST_ISA names no instruction set. */
export function libraryInfo(): LibraryInfo {
  const instructionSet = String(extensions.cuestExtGetInstructionSet());
  if (!instructionSet) throw new RangeError(String(addon.functions.cuestExtGetLastError()));
  return {
    libraryDir,
    includeDir,
    pythonDir,
    instructionSet,
    threads: Number(extensions.cuestExtGetThreadCount()),
    blas: String(extensions.cuestExtGetBlasVersion()),
    libxc: String(extensions.cuestExtGetLibxcVersion()),
    version: (JSON.parse(readFileSync(join(packageDir, 'package.json'), 'utf8')) as { version: string }).version,
  };
}
