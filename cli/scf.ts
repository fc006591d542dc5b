import {
  BASIS_SET_NAMES,
  elementSymbol,
  InputError,
  loadBasis,
  METHODS,
  type Molecule,
  readXyz,
  scf,
  type ScfOptions,
  type ScfResult,
} from '../index.js';
import { parseArguments } from './arguments.js';
import { ProgressDisplay } from './progress.js';

const OPTIONS = {
  method: 'text',
  basis: 'text',
  'auxiliary-basis': 'text',
  cartesian: 'flag',
  charge: 'number',
  multiplicity: 'number',
  grid: 'text',
  'nonlocal-grid': 'text',
  epsilon: 'number',
  'cavity-points': 'number',
  convergence: 'number',
  'max-iterations': 'number',
  stability: 'flag',
  'no-stability': 'flag',
  gradient: 'flag',
  json: 'flag',
  quiet: 'flag',
} as const;

const wrapped = (names: readonly string[]): string => names.join(', ').replace(/(.{1,94})(?: |$)/g, '  $1\n');

const HELP = `Usage: cuest-ts scf FILE.xyz [OPTIONS]

Runs a density-fitted Hartree-Fock or Kohn-Sham calculation on each molecule of an XYZ file (in angstrom).

  --method NAME           HF (default) or a functional, in any case; B3LYP means B3LYP1
  --basis NAME            a basis set, or the path of a .gbs file (def2-SVP)
  --auxiliary-basis NAME  the same, for density fitting (def2-universal-JKFIT)
  --cartesian             Cartesian instead of pure orbital shells
  --charge N              (0)
  --multiplicity N        2S + 1; above 1 the calculation is unrestricted (1)
  --grid NAME             GRID1 to GRID5, SG0 to SG3, or radial and angular counts such as 99,590 (GRID3)
  --nonlocal-grid NAME    the same, for VV10 (GRID1)
  --epsilon X             the dielectric constant of a C-PCM solvent (none)
  --cavity-points N       points on each atom's sphere (110 on hydrogen, 194 elsewhere)
  --convergence X         the largest orbital gradient at convergence (1e-6)
  --max-iterations N      (300)
  --[no-]stability        check for a saddle point and leave it (for open-shell metals, and when DIIS fails)
  --gradient              compute the nuclear gradient
  --json                  one line of JSON a molecule, in atomic units
  --quiet                 no progress on standard error

Methods:
${wrapped(METHODS)}
Basis sets:
${wrapped(BASIS_SET_NAMES)}
Exit status: 0 converged, 1 not converged, 2 bad input or too little memory, 3 any other failure.

Examples:
  cuest-ts scf water.xyz
  cuest-ts scf methyl.xyz --multiplicity 2 --method wB97M-V --basis def2-TZVP --grid 99,590
  cuest-ts scf acetate.xyz --charge -1 --method B3LYP --epsilon 78.4 --gradient --json`;

function triples(values: Float64Array): number[][] {
  return Array.from({ length: values.length / 3 }, (_, row) => [...values.subarray(3 * row, 3 * row + 3)]);
}

function asJson({
  energy,
  gradient,
  dipole,
  converged,
  iterations,
  timings,
  energies,
  spinSquared,
}: ScfResult): string {
  return JSON.stringify({
    energy,
    gradient: gradient ? triples(gradient) : null,
    dipole: [...dipole],
    converged,
    iterations,
    timings,
    energies,
    spinSquared,
  });
}

function asText(molecule: Molecule, result: ScfResult): string {
  const line = (label: string, values: Iterable<number>, decimals: number, unit = ''): string => {
    // Rounding first spares the reader "-0.000000".
    const cells = Array.from(values, (value) => (Number(value.toFixed(decimals)) + 0).toFixed(decimals).padStart(16));
    return `${label.padEnd(10)}${cells.join(' ')}  ${unit}`.trimEnd();
  };
  const { energy, dipole, gradient, orbitals, iterations } = result;
  const lines = [
    `${result.converged ? 'Converged in' : 'NOT CONVERGED after'} ${iterations} iteration${iterations === 1 ? '' : 's'}, ${result.timings.total.toFixed(2)} s`,
    line('Energy', [energy], 10, 'hartree'),
    line('Dipole', dipole, 6, 'e bohr'),
  ];
  if (orbitals.alpha !== orbitals.beta) lines.push(line('<S^2>', [result.spinSquared], 6));
  if (gradient) {
    const label = (atom: number): string =>
      `${String(atom + 1).padStart(5)} ${elementSymbol(molecule.atomicNumbers[atom])}`;
    lines.push(
      'Gradient (hartree/bohr)',
      ...triples(gradient).map((components, atom) => line(label(atom), components, 9)),
    );
  }
  return lines.join('\n');
}

async function calculate(molecule: Molecule, options: ScfOptions, quiet: boolean): Promise<ScfResult> {
  using display = quiet ? undefined : new ProgressDisplay(process.stderr);
  return await scf(molecule, { ...options, onProgress: display?.report });
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals, help } = parseArguments(args, OPTIONS);
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length !== 1) {
    throw new InputError(`scf takes one XYZ file, but got ${positionals.length || 'none'}; see cuest-ts scf --help`);
  }
  if (values.stability && values['no-stability'])
    throw new InputError('--stability and --no-stability contradict each other');

  const molecules = readXyz(positionals[0]);
  const load = (name: string | undefined) => (name === undefined ? undefined : loadBasis(name));
  const options: ScfOptions = {
    method: values.method,
    basis: load(values.basis),
    auxiliaryBasis: load(values['auxiliary-basis']),
    cartesian: values.cartesian,
    charge: values.charge,
    multiplicity: values.multiplicity,
    grid: values.grid,
    nonlocalGrid: values['nonlocal-grid'],
    epsilon: values.epsilon,
    cavityPoints: values['cavity-points'],
    convergence: values.convergence,
    maxIterations: values['max-iterations'],
    stability: values['no-stability'] ? false : values.stability,
    gradient: values.gradient,
  };

  let status = 0;
  for (const [index, molecule] of molecules.entries()) {
    const which = molecules.length > 1 ? `molecule ${index + 1} of ${molecules.length}: ` : '';
    const result = await calculate(molecule, options, values.quiet ?? false).catch((error: unknown) => {
      if (error instanceof Error) error.message = which + error.message;
      throw error;
    });
    if (!values.quiet) console.error();
    console.log(values.json ? asJson(result) : which + asText(molecule, result));
    if (result.converged) continue;
    console.error(
      `cuest-ts: ${which}the SCF did not converge in ${result.iterations} iterations; --max-iterations allows more`,
    );
    status = 1;
  }
  return status;
}
