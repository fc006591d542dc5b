// The RI-MP2 energy of water, with all electrons correlated. Run: npx tsx examples/ri-mp2.ts
import { Context, createBasis, readXyz, scf } from 'cuest-ts';

const [water] = readXyz(`${import.meta.dirname}/molecules/water.xyz`);
const reference = await scf(water, { basis: 'def2-SVP', convergence: 1e-9 });
const { numOccupied, energies, coefficients } = reference.orbitals.alpha;
const numVirtual = energies.length - numOccupied;

// Correlation needs a fitting basis of its own. A direct plan keeps no tensor over the basis functions.
using context = new Context();
using basis = createBasis(context, water, 'def2-SVP');
using auxiliaryBasis = createBasis(context, water, 'def2-SVP-RIFIT');
using pairList = context.createAOPairList({ basis, xyz: water.xyz, thresholdPQ: 1e-14 });
using plan = context.createDFIntPlan({ primaryBasis: basis, auxiliaryBasis, pairList, threeIndexIntegralDirect: true });

// B[A][i][a], with (ia|jb) = sum over A of B[A][i][a] B[A][j][b].
const fitted = plan.moIntegrals({
  numLeftOrbitals: [numOccupied],
  numRightOrbitals: [numVirtual],
  leftCoefficientMatrices: coefficients.subarray(0, numOccupied * basis.numAO),
  rightCoefficientMatrices: coefficients.subarray(numOccupied * basis.numAO),
});

function integral(i: number, a: number, j: number, b: number): number {
  let sum = 0;
  for (let start = 0; start < fitted.length; start += numOccupied * numVirtual) {
    sum += fitted[start + i * numVirtual + a] * fitted[start + j * numVirtual + b];
  }
  return sum;
}

let correlation = 0;
for (let i = 0; i < numOccupied; i++) {
  for (let j = 0; j < numOccupied; j++) {
    for (let a = 0; a < numVirtual; a++) {
      for (let b = 0; b < numVirtual; b++) {
        const gap = energies[numOccupied + a] + energies[numOccupied + b] - energies[i] - energies[j];
        const direct = integral(i, a, j, b);
        correlation -= (direct * (2 * direct - integral(i, b, j, a))) / gap;
      }
    }
  }
}

console.log(`Hartree-Fock energy: ${reference.energy.toFixed(10)}`);
console.log(`Correlation energy:  ${correlation.toFixed(10)}`);
