// Runs the native code's tests and the conformance run under AddressSanitizer and UBSan, after `npm run build`. It works
// on a copy of the checkout with libraries of its own, so the product needs no switch for it.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { outputOf, run, runSteps, StepError } from './run.js';

const COPY = resolve('build/sanitized');
const CMAKE_FOLDER = join(COPY, 'build/release');
/** What the copy builds or borrows, and so keeps from one run to the next. */
const KEPT = ['build', 'node_modules', 'dist/native'];

const FLAGS = ['-O1', '-g1', '-fsanitize=address,undefined,float-cast-overflow', '-fno-sanitize-recover=all'];

/** Left out are the tests that measure or cap memory, which AddressSanitizer inflates, and those of no native code. */
const TESTS = [
  'test/kernels',
  'test/xc',
  'test/fitting-calls',
  'test/bindings/calls',
  'test/bindings/memory',
  'test/owned',
  'test/standins/cuda',
  'test/trace',
  'test/safety/random',
  'test/safety/misuse',
  'test/safety/limits',
  'test/safety/threads',
];

/** Writes only the files that differ, so that only those are compiled again. */
function mirror(folder: string): void {
  mkdirSync(join(COPY, folder), { recursive: true });
  for (const name of new Set([...readdirSync(folder), ...readdirSync(join(COPY, folder))])) {
    const [source, target] = [join(folder, name), join(COPY, folder, name)];
    if (name.startsWith('.') || KEPT.includes(source)) continue;
    if (!existsSync(source)) rmSync(target, { recursive: true });
    else if (statSync(source).isDirectory()) mirror(source);
    else if (!existsSync(target) || !readFileSync(source).equals(readFileSync(target))) copyFileSync(source, target);
  }
}

function copyCheckout(): void {
  if (!existsSync('dist/cli/main.js')) throw new StepError('Run "npm run build" first.');
  mkdirSync(join(COPY, 'build'), { recursive: true });
  mirror('.');
  for (const path of ['node_modules', 'build/sysroot']) {
    if (existsSync(path) && !existsSync(join(COPY, path))) symlinkSync(resolve(path), join(COPY, path));
  }
}

function build(): void {
  copyCheckout();
  const generator = outputOf('ninja', ['--version']) ? ['-G', 'Ninja'] : [];
  // Instrumented code draws false warnings.
  const env = { ...process.env, CUEST_WERROR: undefined };
  run('cmake', ['-S', COPY, '-B', CMAKE_FOLDER, ...generator, `-DCMAKE_CXX_FLAGS=${FLAGS.join(' ')} -w`], { env });
  run('cmake', ['--build', CMAKE_FOLDER, '--parallel', String(availableParallelism())], { env });
}

function runSanitized(args: string[], settings: NodeJS.ProcessEnv = {}): void {
  // Node is not instrumented, so the runtime must be loaded first, and with it the library whose throws it intercepts.
  const runtimes = ['libasan.so', 'libstdc++.so'].map((name) => outputOf('c++', [`-print-file-name=${name}`]));
  const env = {
    ...process.env,
    ...settings,
    LD_PRELOAD: runtimes.join(' '),
    // Node frees little at its exit; test/safety/memory.test.ts looks for leaks.
    ASAN_OPTIONS: 'detect_leaks=0:allocator_may_return_null=1:malloc_context_size=4',
    UBSAN_OPTIONS: 'print_stacktrace=1',
  };
  run(process.execPath, args, { cwd: COPY, env });
}

await runSteps({
  build,
  tests: () => runSanitized(['node_modules/vitest/vitest.mjs', 'run', '--project=default', ...TESTS]),
  conformance() {
    for (const CUEST_ISA of ['avx512', 'avx2', 'baseline'])
      runSanitized(['dist/cli/main.js', 'conform', '--timeout', '120'], { CUEST_ISA });
  },
});
