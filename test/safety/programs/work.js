// What the programs here compute.
import { Context, createBasis, parseXyz, scf } from 'cuest-ts';

const [water] = parseXyz('O 0 0 0.12\nH 0 0.76 -0.47\nH 0 -0.76 -0.47');

/** Every bit of a calculation that uses most kernels, Libxc and LAPACK. */
export async function calculation() {
  const { energy, gradient } = await scf(water, {
    method: 'wB97X-V',
    grid: '20,50',
    nonlocalGrid: '12,26',
    epsilon: 78,
    cavityPoints: 26,
    convergence: 1e-3,
    gradient: true,
  });
  return JSON.stringify([energy, ...gradient]);
}

/** The options of a plan whose making is mostly LAPACK's work. */
export function fitting(context = new Context()) {
  const [primaryBasis, auxiliaryBasis] = ['sto-3g', 'def2-universal-jkfit'].map((name) =>
    createBasis(context, water, name),
  );
  const pairList = context.createAOPairList({ basis: primaryBasis, xyz: water.xyz, thresholdPQ: 1e-14 });
  const options = { primaryBasis, auxiliaryBasis, pairList, lrcExchangeFraction: 0.5, lrcExchangeOmega: 0.3 };
  return { context, options };
}

export function exchangeBits(plan) {
  const bits = plan.symmetricExchange({ coefficientMatrix: [1, 2, 3, 4, 5, 6, 7] }).join();
  plan.dispose();
  return bits;
}
