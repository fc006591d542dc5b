import { Matrix } from '../matrix.js';
import type { Setting, Term } from './term.js';

/** The exchange operator, in the words of the DF plan. */
export interface ExactExchange {
  readonly exchangeFraction: number;
  readonly lrcExchangeFraction: number;
  readonly lrcExchangeOmega: number;
}

export const FULL_EXCHANGE: ExactExchange = { exchangeFraction: 1, lrcExchangeFraction: 0, lrcExchangeOmega: 0 };

export interface FittedTerm extends Term {
  readonly coulomb: (density: Matrix) => Promise<Matrix>;
}

/** Coulomb repulsion and exact exchange, by density fitting. */
export async function fittedTerm(setting: Setting, operator: ExactExchange): Promise<FittedTerm> {
  const { context, monitor, scope, basis, auxiliaryBasis, pairList } = setting;
  const { numAO } = basis;
  const hasExchange = operator.exchangeFraction !== 0 || operator.lrcExchangeFraction !== 0;
  const plan = await monitor.step('fitting', async () =>
    scope.own(await context.createDFIntPlanAsync({ primaryBasis: basis, auxiliaryBasis, pairList, ...operator })),
  );

  const coulombOf = async (density: Matrix): Promise<Matrix> =>
    new Matrix(numAO, numAO, await monitor.step('coulomb', () => plan.coulombAsync({ densityMatrix: density.data })));
  const exchangeOf = async (orbitals: Matrix): Promise<Matrix> =>
    new Matrix(
      numAO,
      numAO,
      await monitor.step('exchange', () => plan.symmetricExchangeAsync({ coefficientMatrix: orbitals.data })),
    );

  return {
    coulomb: coulombOf,

    async evaluate({ density, spinDensities, orbitals, perOrbital }) {
      const j = await coulombOf(density);
      const coulomb = j.dot(density) / 2;
      if (!hasExchange) return { energies: { coulomb }, potentials: [j.data] };

      let exchange = 0;
      const potentials: Float64Array[] = [];
      for (const [spin, occupied] of orbitals.entries()) {
        const k = await exchangeOf(occupied);
        exchange -= (perOrbital * k.dot(spinDensities[spin])) / 2;
        potentials.push(k.scaled(-1).add(j).data);
      }
      return { energies: { coulomb, exchange }, potentials };
    },

    async gradient({ density, orbitals, perOrbital }) {
      const sets = hasExchange ? orbitals : [];
      return [
        await plan.symmetricDerivativeAsync({
          densityScale: 1 / 2,
          densityMatrix: density.data,
          coefficientScale: hasExchange ? -perOrbital / 2 : 0,
          numOccupied: sets.map(({ rows }) => rows),
          coefficientMatrices: Matrix.stack(numAO, sets).data,
        }),
      ];
    },
  };
}
