import type { Electrons } from './hamiltonian/term.js';
import { type Blocks, Matrix, type Spectrum } from './matrix.js';

/** Combinations of basis functions with a smaller squared norm are dropped, as in cuEST's samples and in PySCF. */
const LINEAR_DEPENDENCE = 1e-6;

/** Canonical orthogonalisation: the eigenvectors of the overlap matrix, less the nearly dependent ones. */
export class OrthonormalBasis {
  /** Rows over the basis functions. */
  readonly vectors: Matrix;
  private readonly kept: Spectrum;
  private readonly dropped: Spectrum;

  constructor(overlap: Matrix) {
    const { values, vectors } = overlap.eigen();
    const numDropped = values.filter((value) => value <= LINEAR_DEPENDENCE).length;
    this.dropped = { values: values.subarray(0, numDropped), vectors: vectors.rowRange(0, numDropped) };
    this.kept = { values: values.subarray(numDropped), vectors: vectors.rowRange(numDropped) };
    const scales = this.kept.values.map((value) => value ** -0.5);
    this.vectors = this.kept.vectors.map((value, row) => value * scales[row]);
  }

  /**
   * The derivative of a stationary energy by the overlap matrix. Keeping the orbitals orthonormal gives -D F D for
   * each spin. Also, a change dS turns kept eigenvector k towards dropped eigenvector d by dS_dk / (s_k - s_d), and the
   * energy is not stationary in that direction: without this part, the gradient would not be the energy's.
   */
  overlapWeights({ orbitals, perOrbital }: Electrons, fock: Blocks): Matrix {
    const { kept, dropped } = this;
    const weights = new Matrix(kept.vectors.columns, kept.vectors.columns);
    orbitals.forEach((occupied, spin) => {
      const applied = occupied.times(fock[spin]);
      weights.add(occupied.transposedTimes(applied.timesTransposed(occupied).times(occupied)), -perOrbital);
      const turning = dropped.vectors
        .timesTransposed(applied)
        .times(occupied)
        .timesTransposed(kept.vectors)
        .map((value, d, k) => value / (kept.values[k] - dropped.values[d]));
      weights.add(dropped.vectors.transposedTimes(turning.times(kept.vectors)), 2 * perOrbital);
    });
    return weights;
  }
}
