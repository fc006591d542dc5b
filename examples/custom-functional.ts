// A functional of your own from the advanced XC calls: PBE, written out, beside the built-in one.
// Run: npx tsx examples/custom-functional.ts
import { Context, createBasis, createGrid, readXyz, scf } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';

/** The energy per volume of a closed shell: Perdew, Burke and Ernzerhof, Phys. Rev. Lett. 77, 3865 (1996). */
function pbe(rho: number, sigma: number): number {
  const [kappa, beta, gamma] = [0.804, 0.06672455060314922, (1 - Math.LN2) / Math.PI ** 2];
  const mu = (beta * Math.PI ** 2) / 3;
  const fermi = Math.cbrt(3 * Math.PI ** 2 * rho);
  const s2 = sigma / (2 * fermi * rho) ** 2;
  const exchange = ((-3 * fermi) / (4 * Math.PI)) * (1 + kappa - kappa / (1 + (mu * s2) / kappa));

  // The uniform gas of Perdew and Wang, and the correction for the gradient.
  const rs = Math.cbrt(3 / (4 * Math.PI * rho));
  const series = 7.5957 * rs ** 0.5 + 3.5876 * rs + 1.6382 * rs ** 1.5 + 0.49294 * rs ** 2;
  const uniform = -0.0621814 * (1 + 0.2137 * rs) * Math.log1p(1 / (0.0621814 * series));
  const t2 = (Math.PI * fermi * s2) / 4;
  const at2 = ((beta / gamma) * t2) / Math.expm1(-uniform / gamma);
  const correction = gamma * Math.log1p(((beta / gamma) * t2 * (1 + at2)) / (1 + at2 + at2 ** 2));
  return rho * (exchange + uniform + correction);
}

/** A central difference keeps the example short; it is good to ten digits. */
function slope(f: (x: number) => number, x: number): number {
  return x === 0 ? 0 : (f(x * (1 + 1e-5)) - f(x * (1 - 1e-5))) / (2e-5 * x);
}

const [water] = readXyz(`${import.meta.dirname}/molecules/water.xyz`);
const { numOccupied, coefficients } = (await scf(water, { basis: 'def2-SVP' })).orbitals.alpha;

// The advanced calls ignore the plan's functional; it serves the comparison at the end.
using context = new Context();
using basis = createBasis(context, water, 'def2-SVP');
using grid = await createGrid(context, water, 'GRID2');
const functional = ce.CuestXCIntPlanParametersFunctional.CUEST_XCINTPLAN_PARAMETERS_FUNCTIONAL_PBE;
using plan = context.createXCIntPlan({ basis, grid, functional });

const coefficientMatrix = coefficients.subarray(0, numOccupied * basis.numAO);
const approximation = ce.CuestXCAdvancedComputeParametersApproximation.CUEST_XCADVANCED_PARAMETERS_APPROXIMATION_GGA;
const weights = plan.integrationWeight({
  weightType:
    ce.CuestXCIntegrationWeightComputeParametersWeightType.CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_TOTAL,
});

// Each point has four numbers: the density of one spin, and its gradient.
const density = plan.density({ approximation, coefficientMatrix });
const gridXCEnergy = new Float64Array(weights.length);
const gridXCPotential = new Float64Array(density.length);
weights.forEach((weight, point) => {
  const [rho, ...gradient] = density.slice(4 * point, 4 * point + 4).map((value) => 2 * value);
  if (rho < 1e-14) return;
  const sigma = Math.hypot(...gradient) ** 2;
  const [byRho, bySigma] = [slope((x) => pbe(x, sigma), rho), slope((x) => pbe(rho, x), sigma)];
  gridXCEnergy[point] = pbe(rho, sigma);
  gridXCPotential.set([weight * byRho, ...gradient.map((value) => 2 * weight * bySigma * value)], 4 * point);
});

// The derivative is that of one spin, so it counts twice. The energy already covers both.
const { basisGradient, gridGradient } = plan.derivative({ approximation, coefficientMatrix, gridXCPotential });
const response = plan.gridDerivative({ gridXCEnergy, gridGradient: gridGradient.map((value) => 2 * value) });

export const custom = {
  xcEnergy: weights.reduce((sum, weight, point) => sum + weight * gridXCEnergy[point], 0),
  xcPotentialMatrix: plan.potential({ approximation, gridXCPotential }),
  gradient: response.map((value, index) => value + 2 * basisGradient[index]),
};
export const builtIn = {
  ...plan.potentialRKS({ coefficientMatrix }),
  gradient: plan.derivativeRKS({ coefficientMatrix }),
};

for (const [name, { xcEnergy, gradient }] of Object.entries({ custom, 'built-in': builtIn })) {
  const onOxygen = Array.from(gradient.subarray(0, 3), (value) => value.toFixed(8)).join(' ');
  console.log(`${name.padEnd(8)}  energy ${xcEnergy.toFixed(10)}  gradient on oxygen ${onOxygen}`);
}
