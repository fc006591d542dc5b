// The spherical average of a free atom, self-consistent in the basis of the molecule.
import { elementBasis } from '../basis/basis-set.js';
import type { Subshell } from '../configuration.js';
import { createSetting, Hamiltonian } from '../hamiltonian/hamiltonian.js';
import { Electrons, type Setting } from '../hamiltonian/term.js';
import { type Blocks, Matrix } from '../matrix.js';
import { shellSize } from '../objects.js';
import type { Model } from '../options.js';
import { OrthonormalBasis } from '../orthonormal.js';
import { Scope } from '../scope.js';
import { Diis } from '../solver/diis.js';

/** On the elements of the Fock matrix. A better atom would not be a better guess. */
const TOLERANCE = 1e-2;
const MAX_ITERATIONS = 20;

/** Harmonic polynomials of L = 0 to 3 over the Cartesian functions in cuEST's order, each row up to a factor. */
// prettier-ignore
const HARMONICS = [
  [[1]],
  [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  [[-1, 0, 0, -1, 0, 2], [0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 1, 0], [1, 0, 0, -1, 0, 0], [0, 1, 0, 0, 0, 0]],
  [
    [0, 0, -3, 0, 0, 0, 0, -3, 0, 2], [-1, 0, 0, -1, 0, 4, 0, 0, 0, 0], [0, -1, 0, 0, 0, 0, -1, 0, 4, 0],
    [0, 0, 1, 0, 0, 0, 0, -1, 0, 0], [0, 0, 0, 0, 1, 0, 0, 0, 0, 0], [1, 0, 0, -3, 0, 0, 0, 0, 0, 0],
    [0, 3, 0, 0, 0, 0, -1, 0, 0, 0],
  ],
];

/** For each m, the atom's normalised functions of angular momentum L: a row for each such shell. */
function radialSets({ basis, cartesian, molecule }: Model, overlap: Matrix, L: number): Matrix[] {
  const starts: number[] = [];
  let next = 0;
  for (const shell of elementBasis(basis, molecule.atomicNumbers[0]).shells) {
    if (shell.L === L) starts.push(next);
    next += shellSize(shell.L, cartesian);
  }
  return HARMONICS[L].map((polynomial, m) => {
    const functions = new Matrix(starts.length, overlap.columns);
    starts.forEach((start, row) =>
      functions.rowRange(row).data.set(cartesian ? polynomial : [1], cartesian ? start : start + m),
    );
    const norms = overlap.inBasis(functions);
    return functions.map((value, row) => value / Math.sqrt(norms.get(row, row)));
  });
}

/** A subshell with its 2L + 1 orbitals. */
export interface AtomicShell extends Subshell {
  readonly orbitals: Matrix;
}

/** One spin's orbitals, scaled so that each subshell holds `electronsOf` it. */
export function filled(
  shells: readonly AtomicShell[],
  numAO: number,
  electronsOf: (shell: AtomicShell) => number,
): Matrix {
  const occupied = shells.filter((shell) => electronsOf(shell) > 0);
  return Matrix.stack(
    numAO,
    occupied.map((shell) => shell.orbitals.scaled(Math.sqrt(electronsOf(shell) / shell.orbitals.rows))),
  );
}

/** The orbitals of a configuration, less any subshell for which the basis has no function left. */
export async function solveAtom(
  parent: Setting,
  atomicNumber: number,
  configuration: readonly Subshell[],
): Promise<AtomicShell[]> {
  const molecule = { atomicNumbers: [atomicNumber], xyz: new Float64Array(3) };
  const model: Model = { ...parent.model, molecule, method: 'HF', solvent: undefined, pointCharges: undefined };
  using scope = new Scope();
  const setting = createSetting(model, parent.context, scope, parent.monitor.silent());
  const hamiltonian = await Hamiltonian.create(setting);
  const { overlap } = setting;

  const channels = [...new Set(configuration.map(({ L }) => L))].map((L) => {
    const sets = radialSets(model, overlap, L);
    const { vectors } = new OrthonormalBasis(overlap.inBasis(sets[0]));
    return {
      subshells: configuration.filter((subshell) => subshell.L === L).slice(0, vectors.rows),
      sets: sets.map((set) => vectors.times(set)),
    };
  });
  const radialFock = async (shells: readonly AtomicShell[]): Promise<Matrix[]> => {
    const { fock } = await hamiltonian.build(
      new Electrons([filled(shells, overlap.rows, ({ electrons }) => electrons / 2)]),
    );
    return channels.map(({ sets }) => fock[0].inBasis(sets[0]));
  };

  const diis = new Diis();
  let fock: Blocks = await radialFock([]);
  for (let iteration = 1; ; iteration++) {
    const shells = channels.flatMap(({ subshells, sets }, channel) => {
      const { vectors } = fock[channel].eigen();
      return subshells.map((subshell, level) => ({
        ...subshell,
        orbitals: Matrix.stack(
          overlap.rows,
          sets.map((set) => vectors.rowRange(level, level + 1).times(set)),
        ),
      }));
    });
    const next = await radialFock(shells);
    const change = next.map((block, channel) => block.scaled(1).add(fock[channel], -1));
    if (iteration === MAX_ITERATIONS || change.every((block) => block.maxAbs() < TOLERANCE)) return shells;
    fock = diis.extrapolate(next, change).value;
  }
}
