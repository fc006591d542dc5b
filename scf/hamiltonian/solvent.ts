import type { Context } from '../../bindings/owned/index.js';
import { nuclearCharges } from '../objects.js';
import type { Setting, Term } from './term.js';

/** The library's default of 200 is short for a fine cavity from a cold start. */
const MAX_ITERATIONS = 2000;

type PlanArguments = Parameters<Context['createPCMIntPlan']>[0];

/** Undefined in the gas phase. */
export function solventPlanArguments({ model, oneElectron }: Setting): PlanArguments | undefined {
  return (
    model.solvent && {
      ...model.solvent,
      intPlan: oneElectron,
      effectiveNuclearCharges: nuclearCharges(model.molecule, model.basis),
    }
  );
}

function requireConverged({ converged }: { converged: boolean }): void {
  if (!converged) throw new Error(`the charges on the cavity did not converge in ${MAX_ITERATIONS} iterations`);
}

/** The conductor-like continuum. Each solve for the surface charges starts from the last one's. */
export async function solventTerm({ context, monitor, scope }: Setting, planArguments: PlanArguments): Promise<Term> {
  const plan = await monitor.step('pcm', async () => scope.own(await context.createPCMIntPlanAsync(planArguments)));
  let inQ: Float64Array = new Float64Array(plan.numPoint);
  return {
    async evaluate({ density }) {
      const { q, pcmResults, pcmPotentialMatrix } = await monitor.step('pcm', () =>
        plan.potentialAsync({ densityMatrix: density.data, inQ, maxIterations: MAX_ITERATIONS }),
      );
      requireConverged(pcmResults);
      inQ = q;
      return { energies: { pcm: pcmResults.pcmDielectricEnergy }, potentials: [pcmPotentialMatrix] };
    },

    async gradient({ density }) {
      const { pcmResults, pcmGradient } = await plan.derivativeAsync({
        densityMatrix: density.data,
        inQ,
        maxIterations: MAX_ITERATIONS,
      });
      requireConverged(pcmResults);
      return [pcmGradient];
    },
  };
}
