import type { FockBuild, Hamiltonian } from './hamiltonian/hamiltonian.js';
import { Electrons } from './hamiltonian/term.js';
import { type Blocks, Matrix } from './matrix.js';
import type { Determinant, SpinOrbitals, Surface } from './solver/determinant.js';

/** A determinant that remembers its form over the basis functions. */
export interface State extends Determinant {
  readonly electrons: Electrons;
  readonly build: FockBuild;
}

/** Translates between the solvers, in their orthonormal basis, and the Hamiltonian, over the basis functions. */
export class EnergySurface implements Surface<State> {
  /** @param vectors The orthonormal basis, as rows over the basis functions. */
  constructor(
    readonly hamiltonian: Hamiltonian,
    readonly vectors: Matrix,
  ) {}

  electrons(orbitals: readonly SpinOrbitals[]): Electrons {
    return new Electrons(orbitals.map(({ occupied }) => occupied.times(this.vectors)));
  }

  async evaluate(orbitals: readonly SpinOrbitals[]): Promise<State> {
    const electrons = this.electrons(orbitals);
    const build = await this.hamiltonian.build(electrons);
    const fock = build.fock.map((matrix) => matrix.inBasis(this.vectors));
    const gradient = orbitals.map(({ occupied, virtual }, spin) => occupied.times(fock[spin]).timesTransposed(virtual));
    return { orbitals, energy: build.energy, fock, gradient, electrons, build };
  }

  /** The occupied-virtual blocks of the Coulomb matrix of a density over the basis functions. */
  async coulombGradient(orbitals: readonly SpinOrbitals[], density: Matrix): Promise<Blocks> {
    const { vectors } = this;
    const coulomb = await this.hamiltonian.coulomb(density);
    return orbitals.map(({ occupied, virtual }) =>
      occupied.times(vectors).times(coulomb).timesTransposed(vectors).timesTransposed(virtual),
    );
  }

  coulombResponse(orbitals: readonly SpinOrbitals[], rotation: Blocks): Promise<Blocks> {
    const { vectors } = this;
    // The change of density is this and its transpose, which have the same Coulomb matrix.
    const change = new Matrix(vectors.columns, vectors.columns);
    const weight = 2 * (2 / orbitals.length);
    orbitals.forEach(({ occupied, virtual }, spin) => {
      change.add(occupied.times(vectors).transposedTimes(rotation[spin].times(virtual).times(vectors)), weight);
    });
    return this.coulombGradient(orbitals, change);
  }
}
