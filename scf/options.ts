import type { BasisSet } from './basis/basis-set.js';
import { type Cavity, standardCavity } from './cavity.js';
import { isTransitionMetal } from './configuration.js';
import { InputError, quote } from './files/input-error.js';
import { checkMolecule, type Molecule } from './files/molecule.js';
import { nearestName } from './files/names.js';
import { gridRecipe } from './grids/grid.js';
import { type Method, resolveMethod } from './methods.js';
import type { ScfProgress } from './monitor.js';
import { basisSetOf, type BasisSource, nuclearCharges } from './objects.js';
import type { SolverSettings } from './solver/solve.js';

/** Fixed charges around a molecule. */
export interface PointCharges {
  /** x, y and z of each charge in turn, in bohr. */
  readonly xyz: ArrayLike<number>;
  /** In units of the proton's charge. */
  readonly q: ArrayLike<number>;
}

export interface ScfOptions {
  /** HF, the default, or a functional such as B3LYP or wB97M-V, in any case. */
  readonly method?: string;
  /** A basis set, its name, or the path of a Gaussian-format file. Default def2-SVP. */
  readonly basis?: BasisSource;
  /** For density fitting; always pure. Default def2-universal-JKFIT. */
  readonly auxiliaryBasis?: BasisSource;
  /** Cartesian orbital shells. By default they are pure, unless the basis file says otherwise. */
  readonly cartesian?: boolean;
  /** Default: the molecule's own, or 0. */
  readonly charge?: number;
  /** 2S + 1. Above 1 the calculation is unrestricted. Default: the molecule's own, or 1. */
  readonly multiplicity?: number;
  /** GRID1 to GRID5, SG0 to SG3, or radial and angular counts such as "99,590". Default GRID3. */
  readonly grid?: string;
  /** The grid of VV10. Default GRID1. */
  readonly nonlocalGrid?: string;
  /** The dielectric constant of a solvent (C-PCM). Default: none. */
  readonly epsilon?: number;
  /** Points on each atom's sphere of the cavity. Default 110 on hydrogen and 194 elsewhere. */
  readonly cavityPoints?: number;
  /** They act on electrons and nuclei. Their energy with each other is left out. */
  readonly pointCharges?: PointCharges;
  /** The largest orbital gradient that counts as converged. Default 1e-6. */
  readonly convergence?: number;
  /** Default 300. */
  readonly maxIterations?: number;
  /**
   * Whether to check that the solution is a minimum, and to go on downhill if it is a saddle point. By default this
   * is done for open shells with a transition metal, and whenever DIIS has failed.
   */
  readonly stability?: boolean;
  /** Whether to compute the nuclear gradient. */
  readonly gradient?: boolean;
  readonly onProgress?: (progress: ScfProgress) => void;
  /** Rejects the promise with the signal's reason, as soon as the library call in progress has returned. */
  readonly signal?: AbortSignal;
}

/** All that defines an energy as a function of the orbitals. */
export interface Model {
  readonly molecule: Molecule;
  readonly method: Method;
  readonly basis: BasisSet;
  readonly auxiliaryBasis: BasisSet;
  readonly cartesian: boolean;
  readonly grid: string;
  readonly nonlocalGrid: string;
  readonly solvent?: Cavity & { readonly epsilon: number };
  readonly pointCharges?: PointCharges;
}

/** A calculation whose input has been checked. */
export interface Job extends Model, SolverSettings {
  readonly charge: number;
  readonly numElectrons: number;
  /** Of alpha and beta orbitals; one entry if restricted. */
  readonly numOccupied: readonly number[];
  readonly gradient: boolean;
}

type Rule = readonly [description: string, holds: (value: unknown) => boolean];

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const number = (description: string, holds: (value: number) => boolean): Rule => [
  description,
  (value) => typeof value === 'number' && Number.isFinite(value) && holds(value),
];
const TEXT: Rule = ['a string', (value) => typeof value === 'string'];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const COUNT = number('a whole number above 0', (value) => Number.isInteger(value) && value > 0);
const BASIS: Rule = [
  'a basis set, a name or a path',
  (value) => typeof value === 'string' || (isObject(value) && 'elements' in value),
];

const RULES: Readonly<Record<keyof ScfOptions, Rule>> = {
  method: TEXT,
  basis: BASIS,
  auxiliaryBasis: BASIS,
  cartesian: FLAG,
  charge: number('a whole number', Number.isInteger),
  multiplicity: COUNT,
  grid: TEXT,
  nonlocalGrid: TEXT,
  epsilon: number('a finite number above 1', (value) => value > 1),
  cavityPoints: COUNT,
  pointCharges: [
    '{ xyz, q }',
    (value) => isObject(value) && 'xyz' in value && isObject(value.xyz) && 'q' in value && isObject(value.q),
  ],
  convergence: number('a number above 0', (value) => value > 0),
  maxIterations: COUNT,
  stability: FLAG,
  gradient: FLAG,
  onProgress: ['a function', (value) => typeof value === 'function'],
  signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
};

function checkOptions(options: ScfOptions): void {
  if (!isObject(options)) throw new InputError('the options must be an object');
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new InputError(`unknown option ${quote(name)}; did you mean ${nearestName(name, Object.keys(RULES))}?`);
    }
    const [description, holds] = RULES[name as keyof ScfOptions];
    if (value === undefined || holds(value)) continue;
    throw new InputError(
      `${name} must be ${description}, not ${typeof value === 'string' ? quote(value) : String(value)}`,
    );
  }
}

/** A copy, so that the caller may change its arrays while the calculation runs. */
function checkedPointCharges({ xyz, q }: PointCharges): PointCharges | undefined {
  if (xyz.length !== 3 * q.length) {
    throw new InputError(`${q.length} point charges need ${3 * q.length} coordinates, not ${xyz.length}`);
  }
  const copy = { xyz: Float64Array.from(xyz), q: Float64Array.from(q) };
  if (!copy.xyz.every(Number.isFinite) || !copy.q.every(Number.isFinite)) {
    throw new InputError('the point charges and their coordinates must be finite numbers');
  }
  return q.length > 0 ? copy : undefined;
}

function occupiedCounts(numElectrons: number, charge: number, multiplicity: number): number[] {
  if (numElectrons < 0) {
    throw new InputError(
      `charge ${charge} is impossible: the neutral molecule has only ${numElectrons + charge} electrons to lose`,
    );
  }
  const numBeta = (numElectrons - multiplicity + 1) / 2;
  if (numBeta >= 0 && Number.isInteger(numBeta))
    return multiplicity === 1 ? [numBeta] : [numElectrons - numBeta, numBeta];
  const needed =
    numBeta < 0
      ? `a multiplicity of at most ${numElectrons + 1}`
      : `an ${numElectrons % 2 ? 'even' : 'odd'} multiplicity, such as ${1 + (numElectrons % 2)}`;
  const electrons = numElectrons === 1 ? '1 electron needs' : `${numElectrons} electrons need`;
  throw new InputError(
    `charge ${charge} and multiplicity ${multiplicity} are impossible together: ${electrons} ${needed}`,
  );
}

/** Applies the defaults. Throws an InputError for what can be seen to be wrong without the library. */
export function prepareJob(given: Molecule, options: ScfOptions): Job {
  checkOptions(options);
  checkMolecule(given);
  const molecule = { atomicNumbers: [...given.atomicNumbers], xyz: Float64Array.from(given.xyz) };
  const { grid = 'GRID3', nonlocalGrid = 'GRID1', epsilon, cavityPoints, pointCharges } = options;
  const method = resolveMethod(options.method ?? 'HF');
  for (const name of [grid, nonlocalGrid]) gridRecipe(name);

  const basis = basisSetOf(options.basis ?? 'def2-SVP');
  const auxiliaryBasis = basisSetOf(options.auxiliaryBasis ?? 'def2-universal-JKFIT');

  const ownCharge = given.charge ?? 0;
  const charge = options.charge ?? ownCharge;
  const multiplicity = options.multiplicity ?? (charge === ownCharge ? given.multiplicity : undefined) ?? 1;
  const numElectrons = nuclearCharges(molecule, basis).reduce((sum, z) => sum + z, -charge);

  if (epsilon === undefined && cavityPoints !== undefined) {
    throw new InputError('cavity points are given, but no epsilon to say what solvent surrounds the cavity');
  }
  if (epsilon !== undefined && pointCharges !== undefined) {
    throw new InputError('a solvent (epsilon) and point charges cannot be combined: the cavity holds the atoms only');
  }
  const hasOpenMetalShell = multiplicity > 1 && molecule.atomicNumbers.some(isTransitionMetal);
  return {
    molecule,
    method,
    basis,
    auxiliaryBasis,
    cartesian: options.cartesian ?? basis.cartesian,
    grid,
    nonlocalGrid,
    solvent: epsilon === undefined ? undefined : { epsilon, ...standardCavity(molecule, cavityPoints) },
    pointCharges: pointCharges && checkedPointCharges(pointCharges),
    charge,
    numElectrons,
    numOccupied: occupiedCounts(numElectrons, charge, multiplicity),
    convergence: options.convergence ?? 1e-6,
    maxIterations: options.maxIterations ?? 300,
    stability: options.stability ?? (hasOpenMetalShell || undefined),
    gradient: options.gradient ?? false,
  };
}
