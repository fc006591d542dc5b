// Tries the package as a user gets it, in an empty folder outside the checkout.
//   npx tsx scripts/check-package.ts        the tarball, with install scripts off
//   npx tsx scripts/check-package.ts --git  the last commit, from a git URL; this builds from nothing
import assert from 'node:assert/strict';
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageDir } from '../bindings/paths.js';

/** What Node itself needs, and so every machine has. */
const SYSTEM_LIBRARY = /^(?:ld-linux.*|lib(?:c|m|dl|rt|pthread|stdc\+\+|gcc_s)\.so\.\d+)$/;
/** Hartree-Fock, STO-3G, by PySCF with def2-universal-JKFIT, for test/package/hydrogen.xyz. */
const HYDROGEN_ENERGY = -1.1167833178;

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cuest-package-')));
const installed = join(folder, 'node_modules/cuest-ts');
const tool = (name: string): string => join(packageDir, 'node_modules/.bin', name);

/** Without what `npm run` adds, and without a path on which a missing library could be found. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_.*prefix|LD_|NODE_PATH)/.test(name)),
  ),
  PATH: [join(folder, 'node_modules/.bin'), process.env.PATH].join(delimiter),
};

function attempt(command: string, ...args: string[]): SpawnSyncReturns<string> {
  return spawnSync(command, args, { cwd: folder, env, encoding: 'utf8', maxBuffer: 2 ** 26 });
}

function output(command: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = attempt(command, ...args);
  if (status !== 0) throw new Error(`${[command, ...args].join(' ')} failed\n${error?.message ?? stdout + stderr}`);
  return stdout;
}

function check(what: string, body: () => void): void {
  body();
  console.log(`ok  ${what}`);
}

function installTarball(): void {
  output('npm', 'pack', packageDir);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz')) ?? '';
  check('publint', () => output(tool('publint'), 'run', tarball, '--strict'));
  check('arethetypeswrong', () => output(tool('attw'), tarball, '--profile', 'esm-only'));
  output('npm', 'install', '--ignore-scripts', '--prefer-offline', '--no-audit', `./${tarball}`);
}

function installFromGit(): void {
  output('npm', 'install', '--prefer-offline', '--no-audit', `git+${pathToFileURL(packageDir).href}`);
}

function checkLibraries(): void {
  const files = readdirSync(join(installed, 'dist/native'), { recursive: true, encoding: 'utf8' });
  const libraries = files.filter((file) => /\.(?:node|so(?:\.\d+)*)$/.test(file));
  assert.ok(libraries.includes('lib/libcuest.so') && libraries.includes('lib/libcuest.so.0'));
  for (const library of libraries) {
    for (const [, name, place] of output('ldd', join(installed, 'dist/native', library)).matchAll(/(\S+) => (.*)/g)) {
      assert.ok(SYSTEM_LIBRARY.test(name) || place.startsWith(installed), `${library} takes ${name} from ${place}`);
    }
  }
}

function checkEnergy(energy: unknown): void {
  assert.ok(Math.abs(Number(energy) - HYDROGEN_ENERGY) < 1e-8, `the energy is ${energy}, not ${HYDROGEN_ENERGY}`);
}

function checkTypeScript(): void {
  // No types of Node, and every declaration file checked: the package's types must stand alone.
  const compilerOptions = { strict: true, target: 'ES2022', module: 'NodeNext', types: [] };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['client.ts'] }));
  output(tool('tsc'));
  checkEnergy(output('node', 'client.js'));
}

function checkBrokenBinary(): void {
  writeFileSync(join(installed, 'dist/native/lib/cuest.node'), 'not a library for this machine');
  const { status, stderr } = attempt('cuest-ts', 'scf', 'hydrogen.xyz');
  assert.notEqual(status, 0);
  assert.match(stderr, /^[^\n]*cannot load[^\n]*npm run build[^\n]*\n$/);
}

try {
  cpSync(join(packageDir, 'test/package'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  check('installation', process.argv.includes('--git') ? installFromGit : installTarball);
  check('every library that is needed is in the package', checkLibraries);
  check('cuest-ts scf', () => {
    checkEnergy(JSON.parse(output('cuest-ts', 'scf', 'hydrogen.xyz', '--basis', 'sto-3g', '--json')).energy);
  });
  check('cuest-ts exec, with C', () => {
    output('cuest-ts', 'exec', '--', 'cc', 'client.c', '-lcuest', '-lcudart', '-o', 'client');
    assert.equal(output('cuest-ts', 'exec', '--', './client'), '2\n');
  });
  check('cuest-ts exec, with Python', () =>
    assert.equal(output('cuest-ts', 'exec', '--', 'python3', 'client.py'), '2\n'),
  );
  check('cuest-ts conform', () => output('cuest-ts', 'conform'));
  check('a strict TypeScript program on all four entry points', checkTypeScript);
  check('one message if the binary cannot load', checkBrokenBinary);
} finally {
  rmSync(folder, { recursive: true });
}
