// The static polarizability of water, by coupled-perturbed Hartree-Fock. Run: npx tsx examples/polarizability.ts
import { Context, createBasis, readXyz, scf } from 'cuest-ts';

const [water] = readXyz(`${import.meta.dirname}/molecules/water.xyz`);
const { numAO, orbitals } = await scf(water, { basis: 'def2-SVPD', convergence: 1e-9 });
const { numOccupied, energies, coefficients } = orbitals.alpha;
const numVirtual = energies.length - numOccupied;
const occupied = coefficients.subarray(0, numOccupied * numAO);
const virtual = coefficients.subarray(numOccupied * numAO);

using context = new Context();
using basis = createBasis(context, water, 'def2-SVPD');
using auxiliaryBasis = createBasis(context, water, 'def2-universal-JKFIT');
using pairList = context.createAOPairList({ basis, xyz: water.xyz, thresholdPQ: 1e-14 });
using oneElectron = context.createOEIntPlan({ basis, pairList });
using fitting = context.createDFIntPlan({ primaryBasis: basis, auxiliaryBasis, pairList });

const dot = (x: Float64Array, y: Float64Array): number => x.reduce((sum, value, k) => sum + value * y[k], 0);

function transpose(matrix: Float64Array, columns: number): Float64Array {
  const rows = matrix.length / columns;
  return matrix.map((_, k) => matrix[(k % rows) * columns + Math.floor(k / rows)]);
}

/** Row-major A B, where B has `columns` columns. */
function multiply(a: Float64Array, b: Float64Array, columns: number): Float64Array {
  const inner = b.length / columns;
  const product = new Float64Array((a.length / inner) * columns);
  a.forEach((value, k) => {
    const [row, middle] = [Math.floor(k / inner), k % inner];
    for (let column = 0; column < columns; column++)
      product[row * columns + column] += value * b[middle * columns + column];
  });
  return product;
}

function occupiedVirtualBlock(operator: Float64Array): Float64Array {
  return multiply(multiply(occupied, operator, numAO), transpose(virtual, numAO), numVirtual);
}

const gaps = Float64Array.from(
  { length: numOccupied * numVirtual },
  (_, k) => energies[numOccupied + (k % numVirtual)] - energies[Math.floor(k / numVirtual)],
);

/** The orbital Hessian times U, where occupied orbital i changes by the sum of U[i][a] times virtual orbital a. */
function hessianTimes(mixing: Float64Array): Float64Array {
  const changes = multiply(mixing, virtual, numAO);
  const j = fitting.coulomb({ densityMatrix: multiply(transpose(occupied, numAO), changes, numAO) });
  const k = fitting.nonsymmetricExchange({ leftCoefficientMatrix: occupied, rightCoefficientMatrices: changes });
  const fockChange = transpose(k, numAO).map((transposed, index) => 4 * j[index] - k[index] - transposed);
  return occupiedVirtualBlock(fockChange).map((value, index) => value + gaps[index] * mixing[index]);
}

/** Solves H U = perturbation by conjugate gradients, with the gaps as the preconditioner. */
function respond(perturbation: Float64Array): Float64Array {
  let mixing = new Float64Array(perturbation.length);
  let [residual, direction, previous] = [perturbation, mixing, 1];
  while (dot(residual, residual) > 1e-18) {
    const preconditioned = residual.map((value, k) => value / gaps[k]);
    const size = dot(residual, preconditioned);
    direction = preconditioned.map((value, k) => value + (size / previous) * direction[k]);
    const product = hessianTimes(direction);
    const step = size / dot(direction, product);
    mixing = mixing.map((value, k) => value + step * direction[k]);
    residual = residual.map((value, k) => value - step * product[k]);
    previous = size;
  }
  return mixing;
}

const dipoles = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
].map((multipoleOrder) => occupiedVirtualBlock(oneElectron.multipole({ multipoleOrder, origin: [0, 0, 0] })));

console.log('Polarizability (atomic units):');
for (const response of dipoles.map(respond)) {
  console.log(dipoles.map((dipole) => (4 * dot(response, dipole)).toFixed(8).padStart(13)).join(''));
}
