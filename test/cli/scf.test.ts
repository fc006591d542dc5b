import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ANGSTROM_PER_BOHR, elementSymbol } from 'cuest-ts';
import { describe, expect, it } from 'vitest';
import { cli, outputOf, run, scratchFolder } from '../support/processes.js';
import { expectClose, readFixture } from '../support/systems.js';

interface Case {
  atomicNumbers: number[];
  xyz: number[];
  options: Record<string, string | number | boolean>;
  energy: number;
  dipole: Float64Array;
  gradient?: Float64Array;
}

const WATER = 'examples/molecules/water.xyz';
const cases = readFixture<Record<string, Case>>('scf');
const folder = scratchFolder();

const cuestTs = (...args: string[]) => run([process.execPath, cli, ...args]);

function xyzFile(...frames: Pick<Case, 'atomicNumbers' | 'xyz'>[]): string {
  const text = frames.map(({ atomicNumbers, xyz }) => {
    const atoms = atomicNumbers.map((z, atom) =>
      [elementSymbol(z), ...xyz.slice(3 * atom, 3 * atom + 3).map((x) => x * ANGSTROM_PER_BOHR)].join(' '),
    );
    return `${atoms.length}\n\n${atoms.join('\n')}\n`;
  });
  const path = join(mkdtempSync(join(folder, 'case-')), 'molecule.xyz');
  writeFileSync(path, text.join(''));
  return path;
}

const neonLattice = (edge: number) => ({
  atomicNumbers: Array<number>(edge ** 3).fill(10),
  xyz: Array.from({ length: edge ** 3 }, (_, i) =>
    [1, edge, edge ** 2].map((stride) => 5 * (Math.floor(i / stride) % edge)),
  ).flat(),
});

describe('cuest-ts scf', () => {
  it.each(['RHF for an anion', 'RHF in Cartesian shells', 'VV10, unrestricted', 'a core potential in a solvent'])(
    'computes %s',
    (name) => {
      const known = cases[name];
      const flags = Object.entries(known.options).flatMap(([key, value]) => {
        const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
        return value === true ? [flag] : [flag, String(value)];
      });
      const { status, stdout } = cuestTs('scf', xyzFile(known), ...flags, '--gradient', '--convergence=1e-8', '--json');
      expect(status).toBe(0);
      const result = JSON.parse(stdout);
      expect(result).toMatchObject({
        converged: true,
        iterations: expect.any(Number),
        timings: { total: expect.any(Number) },
      });
      expectClose([result.energy], [known.energy], 1e-8);
      expectClose(result.dipole, known.dipole, 1e-6);
      expect(result.gradient).toHaveLength(known.atomicNumbers.length);
      if (known.gradient) expectClose(result.gradient.flat(), known.gradient, 1e-7);
    },
  );

  it('prints results on standard output, and size and iterations as plain text on standard error', () => {
    const { stdout, stderr } = cuestTs('scf', xyzFile(cases.RHF), '--gradient');
    expect(stdout).toContain(cases.RHF.energy.toFixed(10).slice(0, -2));
    expect(stdout).toMatch(/^ +3 H( +-?0\.\d{9}){3}$/m);
    expect(stderr).toMatch(
      /^HF\/def2-SVP: 3 atoms, 10 electrons, 24 basis functions.*\nMemory needed: about \d+ MiB\n/,
    );
    expect(stderr).toMatch(/^ +2 +-75\.\d+ /m);
    expect(stderr).not.toMatch(/[^\n -~]/);
  });

  it('gives a line of JSON for each frame', () => {
    const frames = [cases.RHF, { atomicNumbers: [2], xyz: [0, 0, 0] }];
    const { stdout, stderr } = cuestTs('scf', xyzFile(...frames), '--json', '--quiet', '--basis=sto-3g');
    const results = stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(results).toHaveLength(2);
    expect(results[1].energy).toBeCloseTo(cases['no virtual orbital'].energy, 9);
    expect(stderr).toBe('');
  });

  it('exits with 1 if it does not converge', () => {
    const { status, stdout, stderr } = cuestTs('scf', WATER, '--max-iterations', '2', '--json');
    expect([status, JSON.parse(stdout).converged]).toEqual([1, false]);
    expect(stderr).toContain('did not converge in 2 iterations');
  });

  it.each([
    [[], /one XYZ file/],
    [['missing.xyz'], /missing\.xyz/],
    [[WATER, '--metod', 'pbe'], /unknown option "--metod"; did you mean --method/],
    [[WATER, '--method', 'wb97mw'], /did you mean wB97M-V/],
    [[WATER, '--method', '--json'], /--method needs a value/],
    [[WATER, '--charge', '1x'], /--charge needs a number, not "1x"/],
    [[WATER, '--json=no'], /--json takes no value/],
    [[WATER, '--multiplicity', '2'], /impossible/],
    [[WATER, '--auxiliary-basis', 'def2-universal-jfit'], /did you mean def2-universal-JKFIT/],
  ])('exits with 2 and one line for %j', (args, message) => {
    const { status, stdout, stderr } = cuestTs('scf', ...args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^cuest-ts: .*\n$/);
    expect(stderr).toMatch(message);
  });

  it('refuses a job whose fitted tensor exceeds a limit on the address space', () => {
    const command = [
      'ulimit -v 4000000 && exec "$@"',
      'sh',
      process.execPath,
      cli,
      'scf',
      xyzFile(neonLattice(3)),
      '--basis',
      'def2-QZVP',
    ];
    const { status, stderr } = run(['sh', '-c', ...command]);
    expect(stderr).toMatch(/^cuest-ts: this calculation needs about [\d.]+ GiB of memory, and only .* is available\n$/);
    expect(status).toBe(2);
  });

  it('ends on Ctrl-C', async () => {
    const child = spawn(process.execPath, [cli, 'scf', xyzFile(neonLattice(3)), '--method', 'B97M-V']);
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  });
});

describe('cuest-ts', () => {
  it('gives the version of the package', () => {
    expect(cuestTs('--version').stdout).toBe(`${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`);
  });

  it.each([[['--help']], [['scf', '--help']], [['help', 'info']]])('%j shows usage and examples', (args) => {
    expect(cuestTs(...args)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: cuest-ts[^]*Example/) });
  });

  it.each([[['info']], [['scf', WATER]]])('%j takes an unknown CUEST_ISA for bad input', (args) => {
    const outcome = run([process.execPath, cli, ...args], { env: { ...process.env, CUEST_ISA: 'sse9' } });
    expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining('CUEST_ISA is "sse9"') });
  });

  it('suggests the nearest command', () => {
    expect(cuestTs('sfc')).toMatchObject({ status: 2, stderr: expect.stringContaining('did you mean scf') });
  });

  it('info says where the library is and what it runs on', () => {
    const env = { ...process.env, OMP_NUM_THREADS: '3', CUEST_ISA: 'baseline' };
    const info = JSON.parse(outputOf([process.execPath, cli, 'info', '--json'], { env }));
    expect(info).toMatchObject({ threads: 3, instructionSet: 'baseline', blas: expect.stringContaining('OpenBLAS') });
    expect(Object.keys(info)).toEqual(expect.arrayContaining(['pythonDir', 'libxc', 'version']));
    expect([join(info.libraryDir, 'libcuest.so'), join(info.includeDir, 'cuest.h')].map(existsSync)).toEqual([
      true,
      true,
    ]);
    expect(cuestTs('info').stdout).toContain(info.libraryDir);
  });
});
