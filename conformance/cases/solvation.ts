// The numbers of the PCM calls, and how their solver ends.
import { readAttribute } from '../attributes.js';
import { type Case, Fault } from '../case.js';
import { chosenSign, expectClose, expectEqual, expectOutputs, nearerSign, PointOrder, scaled } from '../compare.js';
import { type Arguments, type Made, Settings } from '../frame.js';
import { memberOf } from '../model.js';
import { type Cavity, reference } from '../reference.js';
import type { Session } from '../session.js';
import { cavityArguments } from '../valid-arguments.js';
import { holds, ours } from './forms.js';

const POINTS = 'cuestPCMIntegrationGridCompute';
const WEIGHTS = 'cuestPCMIntegrationWeightCompute';
const POTENTIAL = 'cuestPCMPotentialCompute';
const DERIVATIVE = 'cuestPCMDerivativeCompute';

/** The calls that solve for the charges, each with its own output. */
const SOLVERS = [
  [POTENTIAL, 'outPCMPotentialMatrix', 'matrix'],
  [DERIVATIVE, 'outPCMGradient', 'gradient'],
  ['cuestPCMRadiiDerivativeCompute', 'outPCMRadiiGradient', 'radiiGradient'],
] as const;

const planOf = (session: Session, cavity: Cavity): Made =>
  session.once(`PCM plan ${cavity.epsilon}`, () => {
    const parameters = new Settings({ CUTOFF: cavity.cutoff, X_PREFACTOR: cavity.xPrefactor });
    return session.create('cuestPCMIntPlan_t', { ...cavityArguments(cavity), parameters });
  });

const orderOf = (session: Session, cavity: Cavity): PointOrder =>
  new PointOrder(session.call(POINTS, { plan: planOf(session, cavity) }), cavity.points);

function solve(session: Session, name: string, cavity: Cavity, more: Arguments = {}) {
  const outPCMResults = session.create('cuestPCMResults_t');
  const outputs = session.call(name, { plan: planOf(session, cavity), outPCMResults, ...more });
  return { outputs, result: (shortName: string) => Number(readAttribute(session, outPCMResults, shortName)) };
}

/** In the library's order, and with its sign, which cuEST does not document. */
function chargesOf(session: Session, name: string, cavity: Cavity): number[] {
  const charges = orderOf(session, cavity).arrange(cavity.charges);
  const signIn = (solver: string): number =>
    nearerSign(solve(session, solver, cavity).outputs.numbers('outQ'), charges);
  const sign = chosenSign(signIn(name), () => signIn(name === POTENTIAL ? DERIVATIVE : POTENTIAL));
  return scaled(charges, sign);
}

function solverCases([name, output, key]: (typeof SOLVERS)[number]): Case[] {
  const cavity = reference.pcm.conductor;
  const atMost = (MAX_ITERATIONS: number): Arguments => ({ parameters: new Settings({ MAX_ITERATIONS }) });
  const keepsCharges = holds(name, 'uses inQ as it is with MAX_ITERATIONS 0', (session) => {
    const inQ = chargesOf(session, name, cavity);
    const { outputs, result } = solve(session, name, cavity, { inQ, ...atMost(0) });
    expectOutputs(outputs, { outQ: inQ }, 0);
    expectOutputs(outputs, { [output]: cavity[key] });
    expectEqual(name, 'NUM_ITERATIONS_TAKEN', result('NUM_ITERATIONS_TAKEN'), 0);
  });
  return [
    ...Object.entries(reference.pcm).map(([title, each]) =>
      holds(name, `gives ${output}, the energy and the charges of the ${title} model`, (session) => {
        const { outputs, result } = solve(session, name, each);
        expectOutputs(outputs, { [output]: each[key] });
        expectClose(name, 'PCM_DIELECTRIC_ENERGY', [result('PCM_DIELECTRIC_ENERGY')], [each.energy]);
        expectClose(name, 'CONVERGED_RESIDUAL', [result('CONVERGED_RESIDUAL')], [0], 1e-10);
        if (!result('CONVERGED')) throw new Fault([name], 'CONVERGED is 0');
        expectOutputs(outputs, { outQ: chargesOf(session, name, each) });
      }),
    ),
    ours(
      holds(name, 'gives a cation positive charges', (session) => {
        expectOutputs(solve(session, name, cavity).outputs, { outQ: orderOf(session, cavity).arrange(cavity.charges) });
      }),
    ),
    ours(keepsCharges, name === POTENTIAL),
    holds(name, 'succeeds, and says so, when it does not converge', (session) => {
      // No preconditioner, however good, reaches this in one step.
      const parameters = new Settings({ MAX_ITERATIONS: 1, CONVERGENCE_THRESHOLD: 1e-300 });
      const { result } = solve(session, name, cavity, { parameters });
      expectEqual(name, 'CONVERGED', result('CONVERGED'), 0);
      expectEqual(name, 'NUM_ITERATIONS_TAKEN', result('NUM_ITERATIONS_TAKEN'), 1);
    }),
  ];
}

function weightCase(word: string, key: 'switching' | 'pointZetas'): Case {
  const cavity = reference.pcm.conductor;
  const weightType = memberOf('cuestPCMIntegrationWeightComputeParametersWeightType_t', word);
  return holds(WEIGHTS, `gives ${word} of each point`, (session) => {
    const outGridWeights = orderOf(session, cavity).arrange(cavity[key]);
    expectOutputs(session.call(WEIGHTS, { plan: planOf(session, cavity), weightType }), { outGridWeights });
  });
}

export const solvationCases = (): Case[] => [
  holds(POINTS, 'gives the points, in any order', (session) => void orderOf(session, reference.pcm.conductor)),
  weightCase('SWITCHING', 'switching'),
  ours(weightCase('ZETA', 'pointZetas')),
  ...SOLVERS.flatMap(solverCases),
];
