import { chmodSync, existsSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { generate } from '../codegen/generate.js';
import { SpecError } from '../codegen/problems.js';
import { outputOf, run, runSteps, StepError } from './run.js';
import { installCommand, provideSystemLibraries } from './system-libraries.js';

const CMAKE_FOLDER = 'build/release';

function generateSources(): void {
  try {
    generate();
  } catch (error) {
    throw error instanceof SpecError ? new StepError(error.message) : error;
  }
}

function buildNative(): void {
  if (!outputOf('cmake', ['--version'])) throw new StepError('CMake is missing: install version 3.22 or later.');
  provideSystemLibraries();
  // The last file that configuring writes; cmake-js would trust the cache of a run that failed.
  if (!['build.ninja', 'Makefile'].some((file) => existsSync(`${CMAKE_FOLDER}/${file}`))) {
    rmSync(CMAKE_FOLDER, { recursive: true, force: true });
    const hint = `--CDCUEST_INSTALL_COMMAND=${installCommand()}`;
    run('cmake-js', ['configure', '--out', CMAKE_FOLDER, '--log-level', 'warn', hint]);
  }
  run('cmake', ['--build', CMAKE_FOLDER, '--parallel', String(availableParallelism())]);
}

function emitJavaScript(): void {
  run('tsc', ['--project', 'tsconfig.build.json']);
  chmodSync('dist/cli/main.js', 0o755);
}

await runSteps({ generate: generateSources, native: buildNative, javascript: emitJavaScript });
