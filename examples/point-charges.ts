// A quantum water molecule beside a classical one, and the forces on both. Run: npx tsx examples/point-charges.ts
import { Context, createBasis, nuclearCharges, readXyz, scf } from 'cuest-ts';

const [water] = readXyz(`${import.meta.dirname}/molecules/water.xyz`);
// O, H and H with the charges of the TIP3P model; positions in bohr.
const xyz = [0.1, 4.35, -3.15, 1.55, 5.3, -3.65, -1.3, 5.45, -3.5];
const q = [-0.834, 0.417, 0.417];

const {
  energy,
  gradient = [],
  density,
} = await scf(water, { basis: 'def2-SVP', pointCharges: { xyz, q }, gradient: true, convergence: 1e-9 });

// The energy is stationary in the density, so a charge feels just the electrons as they are, and the nuclei.
// The potential is that of the charges given to it: for the energy of electrons, their signs are turned.
using context = new Context();
using basis = createBasis(context, water, 'def2-SVP');
using pairList = context.createAOPairList({ basis, xyz: water.xyz, thresholdPQ: 1e-14 });
using oneElectron = context.createOEIntPlan({ basis, pairList });
const { chargeGradient } = oneElectron.potentialDerivative({
  xyz,
  q: q.map((charge) => -charge),
  densityMatrix: density,
});

nuclearCharges(water, 'def2-SVP').forEach((nuclearCharge, atom) => {
  q.forEach((charge, site) => {
    const separation = [0, 1, 2].map((axis) => xyz[3 * site + axis] - water.xyz[3 * atom + axis]);
    const strength = (charge * nuclearCharge) / Math.hypot(...separation) ** 3;
    separation.forEach((component, axis) => (chargeGradient[3 * site + axis] -= strength * component));
  });
});

function printForces(title: string, slopes: Iterable<number>): void {
  const cells = Array.from(slopes, (slope) => (-slope).toFixed(9).padStart(14));
  console.log(`${title} (hartree/bohr):`);
  while (cells.length > 0) console.log(cells.splice(0, 3).join(''));
}

console.log(`Energy: ${energy.toFixed(10)}`);
printForces('Forces on the atoms', gradient);
printForces('Forces on the charges', chargeGradient);
