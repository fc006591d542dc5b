import type { Electrons, Setting } from './hamiltonian/term.js';
import { Matrix } from './matrix.js';
import { nuclearCharges } from './objects.js';
import type { SpinOrbitals } from './solver/determinant.js';

/** Of nuclei and electrons, about the origin, in atomic units. */
export async function dipoleMoment({ model, oneElectron }: Setting, { density }: Electrons): Promise<Float64Array> {
  const charges = nuclearCharges(model.molecule, model.basis);
  const dipole = new Float64Array(3);
  for (const axis of dipole.keys()) {
    const multipoleOrder = [0, 1, 2].map((other) => Number(other === axis));
    const position = await oneElectron.multipoleAsync({ multipoleOrder, origin: [0, 0, 0] });
    const electronic = density.dot(new Matrix(density.rows, density.columns, position));
    dipole[axis] = charges.reduce(
      (sum, charge, atom) => sum + charge * model.molecule.xyz[3 * atom + axis],
      -electronic,
    );
  }
  return dipole;
}

/** The expectation value of S^2 in a determinant: S (S + 1), plus the weight of the beta orbitals outside the alpha space. */
export function spinSquared([alpha, beta]: readonly (SpinOrbitals | undefined)[]): number {
  if (alpha === undefined || beta === undefined) return 0;
  const spin = (alpha.occupied.rows - beta.occupied.rows) / 2;
  const outside = beta.occupied.timesTransposed(alpha.virtual);
  return spin * (spin + 1) + outside.dot(outside);
}
