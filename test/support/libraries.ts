/** The package's libraries, and small C ones to load beside them. */
import { join } from 'node:path';
import { includeDir, libraryDir, nativeDir } from '../../bindings/paths.js';
import { outputOf } from './processes.js';

export const ourLibrary = join(libraryDir, 'libcuest.so');
export const standInCudart = join(nativeDir, 'standins', 'lib64', 'libcudart.so');

/** Compiles a C file into the shared library `output`, and returns that path. */
export function compileLibrary(source: string, output: string, ...flags: string[]): string {
  outputOf(['cc', '-shared', '-fPIC', '-I', includeDir, source, '-o', output, ...flags]);
  return output;
}
