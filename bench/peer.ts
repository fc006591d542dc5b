// Runs PySCF's side (bench/peer) on the inputs of ours, and compares the numbers.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { elementBasis, elementSymbol, loadBasis, readNpy, standardCavity, writeNpy } from 'cuest-ts';
import { packageDir } from '../bindings/paths.js';
import { outputOf, StepError } from '../scripts/run.js';
import type { Values } from './rows.js';
import { BENCH_DIR, pointCharges, SCRATCH_DIR, SETTINGS, type Workload } from './workload.js';

/** The largest difference in any element that counts as the same number, in atomic units. */
const TOLERANCE = 1e-7;
/** The gradient of an SCF is linear in what each side leaves unconverged. */
const CONVERGED_GRADIENT_TOLERANCE = 2e-5;

export interface Peer {
  readonly python: string;
  /** PySCF's version and the BLAS that it runs on. */
  readonly description: string;
  readonly env: NodeJS.ProcessEnv;
}

/** The OpenBLAS in PySCF's wheel is several times slower on recent processors, which would flatter us. */
function fastBlas(): string | undefined {
  return [join(packageDir, 'build/sysroot/usr/lib'), '/usr/lib']
    .filter(existsSync)
    .flatMap((root) => readdirSync(root).map((folder) => join(root, folder, 'openblas-openmp/libopenblas.so.0')))
    .find(existsSync);
}

/** The first of $PYTHON, python3 and python that has PySCF. */
export function findPeer(threads: number): Peer | undefined {
  for (const python of process.env.PYTHON ? [process.env.PYTHON] : ['python3', 'python']) {
    const version = outputOf(python, ['-c', 'import pyscf; print(pyscf.__version__)']);
    if (version === undefined) continue;
    const blas = fastBlas();
    // An unpacked OpenBLAS finds its Fortran runtime one folder up.
    const preload = blas && [join(blas, '../../libgfortran.so.5'), blas].filter(existsSync).join(':');
    const env = {
      ...process.env,
      OMP_NUM_THREADS: String(threads),
      // NumPy's own OpenBLAS otherwise spins after each product, on the cores that PySCF's threads need.
      OPENBLAS_THREAD_TIMEOUT: '4',
      PYTHONPATH: [join(packageDir, 'test/oracle'), process.env.PYTHONPATH].filter(Boolean).join(':'),
      PYTHONDONTWRITEBYTECODE: '1',
      ...(preload && { LD_PRELOAD: preload }),
    };
    const library = blas ? "the distribution's OpenBLAS, preloaded" : 'its own BLAS, which may be slow';
    return { python, env, description: `PySCF ${version} on ${library}` };
  }
  return undefined;
}

function writeInputs(folder: string, { molecule, basis, numCharges, orbitals }: Workload): void {
  const centres = (name: string): object[] => {
    const basisSet = loadBasis(name);
    return molecule.atomicNumbers.map((z, atom) => ({
      symbol: elementSymbol(z),
      position: [...molecule.xyz.subarray(3 * atom, 3 * atom + 3)],
      ...elementBasis(basisSet, z),
    }));
  };
  const job = {
    ...SETTINGS,
    centres: centres(basis),
    fittingCentres: centres(SETTINGS.auxiliaryBasis),
    charge: molecule.charge ?? 0,
    cavity: standardCavity(molecule, SETTINGS.cavityPoints),
  };
  writeFileSync(join(folder, 'job.json'), JSON.stringify(job));
  const { xyz, q } = pointCharges(numCharges);
  writeNpy(join(folder, 'sites.npy'), xyz, [numCharges, 3]);
  writeNpy(join(folder, 'charges.npy'), q);
  if (orbitals) writeNpy(join(folder, 'orbitals.npy'), orbitals.data, [orbitals.rows, orbitals.columns]);
}

export function measurePeer(
  { python, env }: Peer,
  row: string,
  workload: Workload,
): { seconds: number; values: Values } {
  mkdirSync(SCRATCH_DIR, { recursive: true });
  const folder = mkdtempSync(join(SCRATCH_DIR, 'peer-'));
  try {
    writeInputs(folder, workload);
    const args = [join(BENCH_DIR, 'peer/main.py'), folder, row];
    const { status, stdout } = spawnSync(python, args, { env, encoding: 'utf8', stdio: ['ignore', 'pipe', 2] });
    if (status !== 0) throw new StepError(`PySCF failed in the row ${row}.`);
    const { seconds, names } = JSON.parse(stdout) as { seconds: number; names: string[] };
    return {
      seconds,
      values: Object.fromEntries(names.map((name) => [name, readNpy(join(folder, `${name}.npy`)).data])),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The largest difference between two sides' values, and whether all are within tolerance. */
export function compare(ours: Values, theirs: Values): { difference: number; agrees: boolean } {
  const differences = Object.keys({ ...ours, ...theirs }).map((name) => {
    const [a, b] = [ours[name] ?? [], theirs[name] ?? []];
    let difference = a.length === b.length && a.length > 0 ? 0 : NaN;
    for (let i = 0; i < a.length; i++) difference = Math.max(difference, Math.abs(a[i] - b[i]));
    return { difference, tolerance: name === 'convergedGradient' ? CONVERGED_GRADIENT_TOLERANCE : TOLERANCE };
  });
  return {
    difference: Math.max(...differences.map(({ difference }) => difference)),
    agrees: differences.every(({ difference, tolerance }) => difference <= tolerance),
  };
}
