import type { Context, AOBasis, AOPairList, OEIntPlan } from '../../bindings/owned/index.js';
import { type Blocks, combine, Matrix } from '../matrix.js';
import type { Monitor } from '../monitor.js';
import type { Model } from '../options.js';
import type { Scope } from '../scope.js';

/** The parts of the total energy, in hartree. Those that a method lacks are absent. */
export interface ScfEnergies {
  /** Nuclei with each other and with point charges. */
  readonly nuclear?: number;
  /** Kinetic energy, and electrons with nuclei, core potentials and point charges. */
  readonly oneElectron?: number;
  readonly coulomb?: number;
  /** Exact exchange, times the functional's fractions. */
  readonly exchange?: number;
  readonly xc?: number;
  readonly vv10?: number;
  readonly pcm?: number;
}

/** The electrons over the basis functions. Lists have alpha and beta, or one entry for both. */
export class Electrons {
  /** 2 if restricted, else 1. */
  readonly perOrbital: number;
  readonly spinDensities: Blocks;
  readonly density: Matrix;
  /** The library wants at least one orbital a spin, so an empty spin has a row of zeros. */
  readonly orbitals: Blocks;

  /** @param occupied Orbitals as rows; one that is partly filled is scaled by the root of its share. */
  constructor(occupied: Blocks) {
    this.perOrbital = 2 / occupied.length;
    this.orbitals = occupied.map((rows) => (rows.rows > 0 ? rows : new Matrix(1, rows.columns)));
    this.spinDensities = occupied.map((rows) => rows.transposedTimes(rows));
    [this.density] = combine(
      [this.perOrbital, 1],
      this.spinDensities.map((density) => [density]),
    );
  }
}

export interface Contribution {
  readonly energies: ScfEnergies;
  /** What is added to the Fock matrix: one for each spin, or one for all. */
  readonly potentials: readonly Float64Array[];
}

/** One physical part of the energy. */
export interface Term {
  evaluate(electrons: Electrons): Promise<Contribution>;
  /** Arrays of atoms x 3 whose sum is the derivative by the nuclear positions, at fixed coefficients. */
  gradient(electrons: Electrons): Promise<Float64Array[]>;
}

/** What terms are made from. */
export interface Setting {
  readonly model: Model;
  readonly context: Context;
  readonly monitor: Monitor;
  /** Keeps the plans until the calculation ends. */
  readonly scope: Scope;
  readonly basis: AOBasis;
  readonly auxiliaryBasis: AOBasis;
  readonly pairList: AOPairList;
  readonly oneElectron: OEIntPlan;
  readonly overlap: Matrix;
}
