// The inputs of the cases and PySCF's results for them, which test/oracle/make_conformance.py writes. Arrays are flat
// and row-major. A triangle is the lower one of a symmetric matrix.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageDir } from '../bindings/paths.js';

export type Shell = { L: number; exponents: number[]; coefficients: number[] };
export type EcpShell = { radialPowers: number[]; exponents: number[]; coefficients: number[] };
export type AtomGrid = { radialNodes: number[]; radialWeights: number[]; numAngularPoints: number[] };

export interface System {
  pure: boolean;
  xyz: number[];
  charges: number[];
  shells: Shell[][];
}

export interface Operator {
  matrix: number[];
  gradient: number[];
}

export interface KohnSham {
  energy: number;
  /** Triangles, one for each matrix that the call gives. */
  matrices: number[][];
  gradient: number[];
}

export interface Fit {
  exchangeFraction: number;
  lrcExchangeFraction: number;
  lrcExchangeOmega: number;
  coulomb: number[];
  exchange: number[];
  nonsymmetricExchange: number[];
  /** (ia|g|jb), over the products of alpha with the first two rows of `right`, then of beta with the other four. */
  repulsion: number[];
  coulombGradient: number[];
  /** Of the alpha and the beta orbitals together. */
  exchangeGradient: number[];
}

export interface Cavity extends Operator {
  epsilon: number;
  cutoff: number;
  xPrefactor: number;
  numAngularPointsPerAtom: number[];
  zetas: number[];
  atomicRadii: number[];
  points: number[];
  switching: number[];
  pointZetas: number[];
  charges: number[];
  energy: number;
  radiiGradient: number[];
}

export type Spin = 'restricted' | 'unrestricted';
export type Symmetry = 'symmetric' | 'nonsymmetric';

interface Reference {
  inputs: {
    system: System;
    auxiliary: System;
    density: number[];
    /** Not symmetric. */
    skewDensity: number[];
    /** Three orbitals. */
    alpha: number[];
    /** Two orbitals. */
    beta: number[];
    /** Two sets of three orbitals. */
    right: number[];
    chargeXyz: number[];
    charges: number[];
    origin: number[];
  };
  oneElectron: {
    overlap: Operator;
    kinetic: Operator;
    potential: Operator & { chargeGradient: number[] };
    multipoles: (Operator & { order: number[] })[];
    nabla: Operator[];
    angularMomentum: Operator[];
  };
  /** With triangles. */
  upToG: Record<'pure' | 'cartesian', { system: System; overlap: number[]; potential: number[] }>;
  ecp: Operator & { atom: number; numElectrons: number; shells: EcpShell[]; topShell: EcpShell };
  fitting: Record<'full' | 'scaled' | 'rangeSeparated', Fit>;
  functionals: Record<string, Record<Spin, KohnSham> & { attributes: Record<string, number> }>;
  vv10: Record<Spin, KohnSham>;
  grid: {
    atomGrids: AtomGrid[];
    points: number[];
    /** By the value of the weight type. */
    weights: number[][];
    /** These three have five columns. The potential is an input. */
    density: number[];
    nonsymmetricDensity: number[];
    potential: number[];
    /** By the value of the approximation. */
    rungs: (Record<Symmetry, { basisGradient: number[]; gridGradient: number[] }> & { matrix: number[] })[];
    /** To the first column of the density as the energy, and the first three of the potential as the gradient. */
    response: number[];
  };
  pcm: Record<'conductor' | 'cosmo', Cavity>;
}

export const reference: Reference = JSON.parse(
  readFileSync(join(packageDir, 'data', 'conformance', 'reference.json'), 'utf8'),
);
