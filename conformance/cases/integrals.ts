// The numbers of the one-electron, core-potential and density-fitting calls.
import type { Case } from '../case.js';
import { chosenSign, expectClose, expectOutputs, METHOD_TOLERANCE, mirrored, nearerSign, scaled } from '../compare.js';
import { type Arguments, type Made, Settings } from '../frame.js';
import { enumNamed, lastWord, memberOf } from '../model.js';
import { type Fit, type Operator, reference } from '../reference.js';
import type { Outputs, Session } from '../session.js';
import { createDFPlan, createOEPlan, withoutExchange } from '../valid-arguments.js';
import { gives, holds, ours } from './forms.js';

const { inputs, oneElectron, ecp, fitting } = reference;

/** cuEST does not say on which side nabla acts, and that decides the sign of these operators. */
function antisymmetricCases(stem: string, operators: Operator[]): Case[] {
  const calls = [
    [`cuest${stem}Compute`, 'outMatrix', 'matrix'],
    [`cuest${stem}DerivativeCompute`, 'outGradient', 'gradient'],
  ] as const;
  const argumentsFor = (component: number): Arguments => ({ component, densityMatrix: inputs.skewDensity });
  const signIn = (session: Session, [name, output, key]: (typeof calls)[number]): number =>
    nearerSign(session.call(name, argumentsFor(0)).numbers(output), operators[0][key]);
  return calls.flatMap(([name, output, key], index) =>
    operators.flatMap((operator, component) => {
      const what = `the ${key} of component ${'xyz'[component]}`;
      return [
        holds(name, `gives ${what}, with one sign for all components and both calls`, (session) => {
          const sign = chosenSign(signIn(session, calls[index]), () => signIn(session, calls[1 - index]));
          const expected = { [output]: scaled(operator[key], sign) };
          expectOutputs(session.call(name, argumentsFor(component)), expected);
        }),
        ours(gives(name, `${what}, acting on the column`, () => argumentsFor(component), { [output]: operator[key] })),
      ];
    }),
  );
}

function oneElectronCases(): Case[] {
  const { overlap, kinetic, potential, multipoles } = oneElectron;
  const usual = (): Arguments => ({});
  return [
    gives('cuestOverlapCompute', 'S', usual, { outSMatrix: overlap.matrix }),
    gives('cuestOverlapDerivativeCompute', 'the gradient', usual, { outGradient: overlap.gradient }),
    gives('cuestKineticCompute', 'T', usual, { outTMatrix: kinetic.matrix }),
    gives('cuestKineticDerivativeCompute', 'the gradient', usual, { outGradient: kinetic.gradient }),
    gives('cuestPotentialCompute', 'V', usual, { outVMatrix: potential.matrix }),
    gives('cuestPotentialDerivativeCompute', 'both gradients', usual, {
      outBasisGradient: potential.gradient,
      outChargeGradient: potential.chargeGradient,
    }),
    ...Object.entries(reference.upToG).flatMap(([kind, { system, ...triangles }]) => {
      const onPlan = (session: Session): Arguments => ({ plan: createOEPlan(session, system) });
      return [
        gives('cuestOverlapCompute', `S of ${kind} shells to g`, onPlan, { outSMatrix: mirrored(triangles.overlap) }),
        gives('cuestPotentialCompute', `V of ${kind} shells to g`, onPlan, {
          outVMatrix: mirrored(triangles.potential),
        }),
      ];
    }),
    ...multipoles.flatMap(({ order, matrix, gradient }) => {
      const args = (): Arguments => ({ multipoleOrder: order, densityMatrix: inputs.skewDensity });
      return [
        gives('cuestMultipoleCompute', `the moment ${order}`, args, { outMatrix: matrix }),
        gives('cuestMultipoleDerivativeCompute', `the gradient of the moment ${order}`, args, {
          outGradient: gradient,
        }),
      ];
    }),
    ...antisymmetricCases('Nabla', oneElectron.nabla),
    ...antisymmetricCases('AngularMomentum', oneElectron.angularMomentum),
    gives('cuestECPCompute', 'the matrix', usual, { outECPMatrix: ecp.matrix }, METHOD_TOLERANCE),
    gives('cuestECPDerivativeCompute', 'the gradient', usual, { outGradient: ecp.gradient }, METHOD_TOLERANCE),
  ];
}

/** Tight, since a wrong element of B enters a product only times another element, which may be small. */
const REPULSION_TOLERANCE = 1e-10;

/** The sums over the fitting index of B[A,ia] B[A,jb], which no rotation of that index changes. */
function expectRepulsion(outputs: Outputs, { dimensions: { naux } }: Made, expected: number[]): void {
  const tensors = outputs.numbers('outTensors');
  const widths = [3 * 2, 2 * 4];
  const columns = widths.flatMap((width, tensor) =>
    Array.from({ length: width }, (_, pair) =>
      Array.from({ length: naux }, (_, A) => tensors[tensor * naux * widths[0] + A * width + pair]),
    ),
  );
  const products = columns.flatMap((a) => columns.map((b) => a.reduce((sum, value, A) => sum + value * b[A], 0)));
  expectClose(outputs.callable.name, '(ia|jb) from outTensors', products, expected, REPULSION_TOLERANCE);
}

const GRADIENT = 'cuestDFSymmetricDerivativeCompute';
const [densityScale, coefficientScale] = [0.5, -0.7];

const gradientOf = ({ coulombGradient, exchangeGradient }: Fit): number[] =>
  coulombGradient.map((value, index) => densityScale * value + coefficientScale * exchangeGradient[index]);

function fitCases(title: string, fit: Fit, settings: Settings['values'] = {}): Case[] {
  const onPlan = (session: Session): { plan: Made } => ({
    plan: session.once(`DF plan with ${title}`, () => createDFPlan(session, fit, settings)),
  });
  const repulsion = holds('cuestDFMOIntegralsCompute', `gives (ia|jb) with ${title}`, (session) =>
    expectRepulsion(session.call('cuestDFMOIntegralsCompute', onPlan(session)), onPlan(session).plan, fit.repulsion),
  );
  if (settings.THREE_INDEX_INTEGRAL_DIRECT) return [repulsion];
  const scales = (session: Session): Arguments => ({ ...onPlan(session), densityScale, coefficientScale });
  return [
    gives('cuestDFCoulombCompute', `J with ${title}`, onPlan, { outCoulombMatrix: fit.coulomb }),
    gives('cuestDFSymmetricExchangeCompute', `K with ${title}`, onPlan, { outExchangeMatrix: fit.exchange }),
    gives('cuestDFNonsymmetricExchangeCompute', `a batch of K with ${title}`, onPlan, {
      outExchangeMatrices: fit.nonsymmetricExchange,
    }),
    gives(GRADIENT, `the gradient with ${title}`, scales, { outGradient: gradientOf(fit) }),
    repulsion,
  ];
}

function policyCases(): Case[] {
  return enumNamed('cuestDFSymmetricDerivativeComputeMemoryPolicy_t').members.map(({ name, value }) => {
    const word = lastWord(name);
    return holds(GRADIENT, `gives the gradient with the policy ${word}`, (session) => {
      const plan = createDFPlan(session, fitting.full);
      const args = { plan, densityScale, coefficientScale, parameters: new Settings({ MEMORY_POLICY: value }) };
      // The second call shows that the plan has survived.
      for (let round = word === 'OVERWRITE' ? 1 : 2; round > 0; round--) {
        expectOutputs(session.call(GRADIENT, args), { outGradient: gradientOf(fitting.full) });
      }
    });
  });
}

function fittingCases(): Case[] {
  const { full, rangeSeparated } = fitting;
  const FITTING_ALGORITHM = memberOf('cuestDFIntPlanParametersFittingAlgorithm_t', 'MATRIXPOWER');
  const noOrbitals = { densityScale: 2, numCoefficientMatrices: 0, numOccupied: null, coefficientMatrices: null };
  return [
    ...fitCases('full exchange', full),
    ...fitCases('a fraction of exchange', fitting.scaled),
    ...fitCases('range separation', rangeSeparated),
    ...fitCases('range separation and MATRIXPOWER', rangeSeparated, { FITTING_ALGORITHM }),
    ...fitCases('a direct plan', rangeSeparated, { THREE_INDEX_INTEGRAL_DIRECT: 1 }),
    ...policyCases(),
    gives('cuestDFSymmetricExchangeCompute', 'zeros without exchange', withoutExchange, {
      outExchangeMatrix: scaled(full.exchange, 0),
    }),
    gives(GRADIENT, 'the gradient of J alone', (session) => ({ ...withoutExchange(session), ...noOrbitals }), {
      outGradient: scaled(full.coulombGradient, noOrbitals.densityScale),
    }),
  ];
}

export const integralCases = (): Case[] => [...oneElectronCases(), ...fittingCases()];
