import { InputError } from '../files/input-error.js';
import { Matrix } from '../matrix.js';
import { createCorePotentials, nuclearCharges } from '../objects.js';
import type { Setting, Term } from './term.js';

/** Coulomb's energy of the first `numAtoms` charges with all that follow them, and its gradient on those. */
function nuclearRepulsion(
  numAtoms: number,
  xyz: Float64Array,
  q: Float64Array,
): { energy: number; gradient: Float64Array } {
  const gradient = new Float64Array(xyz.length);
  let energy = 0;
  for (let a = 0; a < numAtoms; a++) {
    for (let b = a + 1; b < q.length; b++) {
      if (q[a] * q[b] === 0) continue;
      const distance = Math.hypot(
        xyz[3 * a] - xyz[3 * b],
        xyz[3 * a + 1] - xyz[3 * b + 1],
        xyz[3 * a + 2] - xyz[3 * b + 2],
      );
      if (distance === 0) throw new InputError(`point charge ${b - numAtoms + 1} lies on the nucleus of atom ${a + 1}`);
      const pair = (q[a] * q[b]) / distance;
      energy += pair;
      for (let axis = 0; axis < 3; axis++) {
        const force = (pair * (xyz[3 * a + axis] - xyz[3 * b + axis])) / distance ** 2;
        gradient[3 * a + axis] -= force;
        gradient[3 * b + axis] += force;
      }
    }
  }
  return { energy, gradient: gradient.subarray(0, 3 * numAtoms) };
}

function joined(first: ArrayLike<number>, second: ArrayLike<number> = []): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** All that does not depend on the other electrons: kinetic energy, nuclei, core potentials and point charges. */
export async function coreTerm({ model, context, scope, basis, oneElectron }: Setting): Promise<Term> {
  const { molecule, pointCharges } = model;
  const xyz = joined(molecule.xyz, pointCharges?.xyz);
  const charges = joined(nuclearCharges(molecule, model.basis), pointCharges?.q);
  const repulsion = nuclearRepulsion(molecule.atomicNumbers.length, xyz, charges);
  // The library's potential is that of the charges; an electron's energy in it has the other sign.
  const q = charges.map((charge) => -charge);
  const corePotentials = scope.own(createCorePotentials(context, molecule, model.basis, basis));

  const core = new Matrix(basis.numAO, basis.numAO, await oneElectron.kineticAsync());
  core.add({ data: await oneElectron.potentialAsync({ xyz, q }) });
  if (corePotentials) core.add({ data: await corePotentials.matrixAsync() });

  return {
    evaluate: ({ density }) =>
      Promise.resolve({
        energies: { nuclear: repulsion.energy, oneElectron: core.dot(density) },
        potentials: [core.data],
      }),

    async gradient({ density: { data: densityMatrix } }) {
      const { basisGradient, chargeGradient } = await oneElectron.potentialDerivativeAsync({ xyz, q, densityMatrix });
      return [
        repulsion.gradient,
        basisGradient,
        chargeGradient.subarray(0, basisGradient.length),
        await oneElectron.kineticDerivativeAsync({ densityMatrix }),
        ...(corePotentials ? [await corePotentials.derivativeAsync({ densityMatrix })] : []),
      ];
    },
  };
}
