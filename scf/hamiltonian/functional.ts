import type { XCIntPlan } from '../../bindings/owned/index.js';
import type { Blocks } from '../matrix.js';
import { functionalOf } from '../methods.js';
import { createGrid } from '../objects.js';
import type { ExactExchange } from './fitted.js';
import type { Setting, Term } from './term.js';

/** The plan of the model's functional on the grid of this name. */
export function functionalPlan(
  { model, context, monitor, scope, basis }: Setting,
  gridName: string,
): Promise<XCIntPlan> {
  return monitor.step('grid', async () => {
    const grid = scope.own(await createGrid(context, model.molecule, gridName));
    return scope.own(await context.createXCIntPlanAsync({ basis, grid, functional: functionalOf(model.method) }));
  });
}

export function exactExchangeOf(plan: XCIntPlan): ExactExchange {
  return {
    exchangeFraction: plan.exchangeScale,
    lrcExchangeFraction: plan.lrcExchangeScale,
    lrcExchangeOmega: Math.max(plan.lrcOmega, 0),
  };
}

const restricted = ([both]: Blocks) => ({ coefficientMatrix: both.data });
const unrestricted = ([alpha, beta]: Blocks) => ({
  coefficientMatrixAlpha: alpha.data,
  coefficientMatrixBeta: beta.data,
});

/** The semilocal part of a functional. */
export function localTerm({ monitor }: Setting, plan: XCIntPlan): Term {
  return {
    evaluate: ({ orbitals }) =>
      monitor.step('xc', async () => {
        if (orbitals.length === 1) {
          const { xcEnergy, xcPotentialMatrix } = await plan.potentialRKSAsync(restricted(orbitals));
          return { energies: { xc: xcEnergy }, potentials: [xcPotentialMatrix] };
        }
        const result = await plan.potentialUKSAsync(unrestricted(orbitals));
        return {
          energies: { xc: result.xcEnergy },
          potentials: [result.xcPotentialMatrixAlpha, result.xcPotentialMatrixBeta],
        };
      }),

    gradient: async ({ orbitals }) => [
      await (orbitals.length === 1
        ? plan.derivativeRKSAsync(restricted(orbitals))
        : plan.derivativeUKSAsync(unrestricted(orbitals))),
    ],
  };
}

/** VV10 correlation, which depends on the total density only. */
export function nonlocalTerm({ monitor }: Setting, plan: XCIntPlan): Term {
  const constants = { vv10Scale: plan.vv10Scale, vv10C: plan.vv10C, vv10B: plan.vv10B };
  return {
    async evaluate({ orbitals }) {
      const { xcEnergy, xcPotentialMatrix } = await monitor.step('vv10', () =>
        orbitals.length === 1
          ? plan.nonlocalPotentialRKSAsync({ ...restricted(orbitals), ...constants })
          : plan.nonlocalPotentialUKSAsync({ ...unrestricted(orbitals), ...constants }),
      );
      return { energies: { vv10: xcEnergy }, potentials: [xcPotentialMatrix] };
    },

    gradient: async ({ orbitals }) => [
      await (orbitals.length === 1
        ? plan.nonlocalDerivativeRKSAsync({ ...restricted(orbitals), ...constants })
        : plan.nonlocalDerivativeUKSAsync({ ...unrestricted(orbitals), ...constants })),
    ],
  };
}
