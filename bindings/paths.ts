import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The folder with package.json, whether this module runs from the source or from dist/. */
export const packageDir: string = dirname(createRequire(import.meta.url).resolve('cuest-ts/package.json'));

export const nativeDir: string = join(packageDir, 'dist', 'native');
export const libraryDir: string = join(nativeDir, 'lib');
export const includeDir: string = join(nativeDir, 'include');
export const pythonDir: string = join(nativeDir, 'python');
