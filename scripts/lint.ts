// The linters and type checkers. Compiler warnings are errors in a build that is configured with CUEST_WERROR set.
import { providePythonTools } from './python-tools.js';
import { outputOf, run, runSteps, StepError } from './run.js';

function filesLike(...patterns: string[]): string[] {
  const listing = outputOf('git', ['ls-files', '--cached', '--others', '--exclude-standard', ...patterns]);
  if (!listing) throw new StepError(`git lists no file like ${patterns.join(' ')}`);
  return listing.split('\n');
}

function python(tool: string, args: string[], env: Record<string, string> = {}): void {
  run(`${providePythonTools()}/${tool}`, args, { env: { ...process.env, ...env } });
}

function checkPythonTypes(): void {
  const env = { MYPYPATH: 'dist/native/python:native/standins/python' };
  const packages = ['cuest', 'cuda', 'nvmath'].flatMap((name) => ['--package', name]);
  python('mypy', ['--strict', ...packages], env);
  // PySCF, SciPy and the Basis Set Exchange serve only the benchmark's peer and the scripts that remake data.
  const scripts = filesLike('*.py', ':!test', ':!native/standins/python', ':!bindings/python');
  python('mypy', ['--strict', '--ignore-missing-imports', ...scripts], env);
}

await runSteps({
  prettier: () => run('prettier', ['--check', '--log-level=warn', '.']),
  eslint: () => run('eslint', ['--max-warnings=0', '.']),
  tsc: () => run('tsc', []),
  'clang-format': () => python('clang-format', ['--dry-run', '--Werror', ...filesLike('*.c', '*.cpp', '*.h')]),
  ruff() {
    python('ruff', ['check', '--quiet', '.']);
    python('ruff', ['format', '--check', '--quiet', '.']);
  },
  mypy: checkPythonTypes,
});
