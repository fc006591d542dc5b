// From a molecule and a name to the library's objects.
import {
  type AOBasis,
  type Context,
  CuestError,
  type ECPIntPlan,
  type MolecularGrid,
} from '../bindings/owned/index.js';
import { type BasisSet, elementBasis, normalizedCoefficients, type Shell } from './basis/basis-set.js';
import { loadBasis } from './basis/load.js';
import { elementSymbol } from './elements.js';
import { InputError, printable } from './files/input-error.js';
import type { Molecule } from './files/molecule.js';
import { gridRecipe } from './grids/grid.js';
import { Scope } from './scope.js';

/** A basis set, its name, or the path of a Gaussian-format file. */
export type BasisSource = BasisSet | string;

export function basisSetOf(source: BasisSource): BasisSet {
  return typeof source === 'string' ? loadBasis(source) : source;
}

/** The library is the judge of its own limits. If it refuses what `create` gives it, the error names `subject`. */
export function blaming<Value>(subject: string, create: () => Value): Value {
  try {
    return create();
  } catch (error) {
    if (!(error instanceof CuestError)) throw error;
    throw new InputError(`${subject} cannot be used: ${error.reason.replace(/^cuest\w+: /, '')}`, { cause: error });
  }
}

export function describeBasis({ name }: BasisSet, atomicNumber?: number): string {
  return `the basis set ${printable(name)}${atomicNumber === undefined ? '' : ` for ${elementSymbol(atomicNumber)}`}`;
}

/** A value for each atom, made once for each element. */
export function perAtom<Value>({ atomicNumbers }: Molecule, make: (atomicNumber: number) => Value): Value[] {
  const values = new Map([...new Set(atomicNumbers)].map((z) => [z, make(z)]));
  return atomicNumbers.map((z) => values.get(z) as Value);
}

/**
 * The normalised functions of a basis set on a molecule, in the order of the orbitals that `scf` returns.
 * They are pure, unless `cartesian` or the set's file says otherwise.
 */
export function createBasis(
  context: Context,
  molecule: Molecule,
  source: BasisSource,
  options: { cartesian?: boolean } = {},
): AOBasis {
  const basisSet = basisSetOf(source);
  const isPure = !(options.cartesian ?? basisSet.cartesian);
  using scope = new Scope();
  const createShell = (shell: Shell) => {
    const coefficients = normalizedCoefficients(shell);
    return scope.own(context.createAOShell({ isPure, L: shell.L, exponents: shell.exponents, coefficients }));
  };
  const shells = perAtom(molecule, (z) =>
    blaming(describeBasis(basisSet, z), () => elementBasis(basisSet, z).shells.map(createShell)),
  );
  const numShellsPerAtom = shells.map(({ length }) => length);
  return blaming(describeBasis(basisSet), () => context.createAOBasis({ numShellsPerAtom, shells: shells.flat() }));
}

/** Each atomic number, less the electrons that the basis set's core potential replaces. */
export function nuclearCharges(molecule: Molecule, source: BasisSource): number[] {
  const basisSet = basisSetOf(source);
  return perAtom(molecule, (z) => {
    const core = elementBasis(basisSet, z).ecp?.numElectrons ?? 0;
    if (core % 2 === 0 && core <= z) return z - core;
    throw new InputError(
      `${describeBasis(basisSet, z)} has a core of ${core} electrons, which is not an even number up to ${z}`,
    );
  });
}

/** The plan for the core potentials that a basis set brings, or undefined if it has none for this molecule. */
export function createCorePotentials(
  context: Context,
  molecule: Molecule,
  source: BasisSource,
  basis: AOBasis,
): ECPIntPlan | undefined {
  const basisSet = basisSetOf(source);
  using scope = new Scope();
  const atoms = perAtom(molecule, (z) => {
    const { ecp } = elementBasis(basisSet, z);
    if (ecp === undefined) return undefined;
    return blaming(`the core potential of ${describeBasis(basisSet, z)}`, () => {
      const shells = ecp.shells.map((shell) => scope.own(context.createECPShell(shell)));
      const topShell = scope.own(context.createECPShell(ecp.topShell));
      return scope.own(context.createECPAtom({ numElectrons: ecp.numElectrons, shells, topShell }));
    });
  });
  const activeIndices = [...atoms.keys()].filter((index) => atoms[index] !== undefined);
  if (activeIndices.length === 0) return undefined;
  const activeAtoms = atoms.filter((atom) => atom !== undefined);
  return context.createECPIntPlan({ basis, xyz: molecule.xyz, activeIndices, activeAtoms });
}

/** The grid called GRID1 to GRID5 or SG0 to SG3, or the unpruned one with radial and angular counts such as "99,590". */
export async function createGrid(context: Context, molecule: Molecule, name: string): Promise<MolecularGrid> {
  const recipe = gridRecipe(name);
  using scope = new Scope();
  const atomGrid = perAtom(molecule, (z) => scope.own(context.createAtomGrid(recipe(z))));
  return await context.createMolecularGridAsync({ atomGrid, xyz: molecule.xyz });
}

export function shellSize(L: number, cartesian: boolean): number {
  return cartesian ? ((L + 1) * (L + 2)) / 2 : 2 * L + 1;
}

/** The number of basis functions on each atom. */
export function functionCounts(molecule: Molecule, basisSet: BasisSet, cartesian: boolean): number[] {
  return perAtom(molecule, (z) =>
    elementBasis(basisSet, z).shells.reduce((sum, { L }) => sum + shellSize(L, cartesian), 0),
  );
}
