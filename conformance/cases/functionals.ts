// The numbers of the grid, exchange-correlation and VV10 calls.
import type { EnumMember } from '../../spec/model.js';
import type { Case } from '../case.js';
import { expectOutputs, METHOD_TOLERANCE, mirrored, PointOrder, scaled } from '../compare.js';
import { type Arguments, Settings } from '../frame.js';
import { enumNamed, lastWord } from '../model.js';
import { type KohnSham, reference, type Spin } from '../reference.js';
import type { Session } from '../session.js';
import { functionalNamed, VV10 } from '../valid-arguments.js';
import { gives, holds, ours } from './forms.js';

const { grid, inputs } = reference;
const SPINS: [Spin, string][] = [
  ['restricted', 'RKS'],
  ['unrestricted', 'UKS'],
];

const onPlan = (word: string) => (session: Session) => ({
  plan: session.once(`XC plan ${word}`, () =>
    session.create('cuestXCIntPlan_t', { functional: functionalNamed(word) }),
  ),
});

/** `prefix` and `suffix` surround Potential and Derivative in the names of the two calls. */
function kohnShamCases(
  [prefix, suffix]: [string, string],
  title: string,
  args: (session: Session) => Arguments,
  { energy, matrices, gradient }: KohnSham,
  factor = 1,
): Case[] {
  const names =
    matrices.length > 1 ? ['outXCPotentialMatrixAlpha', 'outXCPotentialMatrixBeta'] : ['outXCPotentialMatrix'];
  const expected = Object.fromEntries(names.map((name, spin) => [name, scaled(mirrored(matrices[spin]), factor)]));
  expected.outXCEnergy = [factor * energy];
  const outGradient = scaled(gradient, factor);
  return [
    gives(`${prefix}Potential${suffix}Compute`, `the energy and matrix of ${title}`, args, expected, METHOD_TOLERANCE),
    gives(`${prefix}Derivative${suffix}Compute`, `the gradient of ${title}`, args, { outGradient }, METHOD_TOLERANCE),
  ];
}

function builtInCases(): Case[] {
  const halved = (session: Session): Arguments => ({
    ...onPlan('HF')(session),
    parameters: new Settings({ ...VV10.values, VV10_SCALE: 0.5 }),
  });
  const emptySpin = {
    numOccupiedBeta: 1,
    coefficientMatrixBeta: scaled(inputs.alpha.slice(0, inputs.alpha.length / 3), 0),
  };
  return [
    ...SPINS.flatMap(([spin, suffix]) => [
      ...Object.entries(reference.functionals).flatMap(([word, results]) =>
        kohnShamCases(['cuestXC', suffix], word, onPlan(word), results[spin]),
      ),
      ...kohnShamCases(['cuestNonlocalXC', suffix], 'VV10', onPlan('PBE'), reference.vv10[spin]),
      ...kohnShamCases(['cuestNonlocalXC', suffix], 'half of VV10, on an HF plan', halved, reference.vv10[spin], 0.5),
    ]),
    ...['XCPotential', 'XCDerivative', 'NonlocalXCPotential', 'NonlocalXCDerivative'].map((stem) => {
      const name = `cuest${stem}UKSCompute`;
      return holds(name, 'takes a row of zeros for an empty spin', (session) => void session.call(name, emptySpin));
    }),
  ];
}

/** A call with arrays over the grid, whose inputs and expected outputs follow the library's order of the points. */
function onGrid(
  name: string,
  what: string,
  describe: (order: PointOrder) => [args: Arguments, expected: Record<string, number[]>],
): Case {
  return holds(name, `gives ${what}`, (session) => {
    const [args, expected] = describe(gridOrder(session));
    expectOutputs(session.call(name, args), expected);
  });
}

const gridOrder = (session: Session): PointOrder =>
  session.once('grid order', () => new PointOrder(session.call('cuestXCIntegrationGridCompute'), grid.points));

function rungCases({ name, value: approximation, dimensions }: EnumMember): Case[] {
  const [word, ndim] = [lastWord(name), dimensions?.ndim];
  const { matrix, symmetric, nonsymmetric } = grid.rungs[approximation];
  const withPotential = (order: PointOrder): Arguments => ({
    approximation,
    gridXCPotential: order.arrange(grid.potential, ndim),
  });
  const density = (call: string, title: string, expected: number[], more: Arguments = {}): Case =>
    onGrid(call, `the ${word} density${title}`, (order) => [
      { approximation, ...more },
      { outGridDensity: order.arrange(expected, ndim) },
    ]);
  const derivative = (call: string, title: string, expected: typeof symmetric, more: Arguments = {}): Case =>
    onGrid(call, `the ${word} gradients${title}`, (order) => [
      { ...withPotential(order), ...more },
      { outBasisGradient: expected.basisGradient, outGridGradient: order.arrange(expected.gridGradient) },
    ]);
  const [equal, unequal] = [' of equal left and right orbitals', ' of unequal orbitals'];
  const same = { rightCoefficientMatrix: inputs.alpha };
  // cuEST gives no formula for the gradient and tau of unequal orbitals.
  const isOpen = ndim !== 1;
  return [
    density('cuestXCDensityCompute', '', grid.density),
    density('cuestXCNonsymmetricDensityCompute', equal, grid.density, same),
    ours(density('cuestXCNonsymmetricDensityCompute', unequal, grid.nonsymmetricDensity), isOpen),
    onGrid('cuestXCPotentialCompute', `the ${word} matrix`, (order) => [
      withPotential(order),
      { outXCPotentialMatrix: matrix },
    ]),
    derivative('cuestXCDerivativeCompute', '', symmetric),
    derivative('cuestXCNonsymmetricDerivativeCompute', equal, symmetric, same),
    ours(derivative('cuestXCNonsymmetricDerivativeCompute', unequal, nonsymmetric), isOpen),
  ];
}

export const functionalCases = (): Case[] => [
  ...builtInCases(),
  holds('cuestXCIntegrationGridCompute', 'gives the points, in any order', (session) => void gridOrder(session)),
  ...enumNamed('cuestXCIntegrationWeightComputeParametersWeightType_t').members.map(({ name, value }) =>
    onGrid('cuestXCIntegrationWeightCompute', `the ${lastWord(name)} weights`, (order) => [
      { weightType: value },
      { outGridWeights: order.arrange(grid.weights[value]) },
    ]),
  ),
  ...enumNamed('cuestXCAdvancedComputeParametersApproximation_t').members.flatMap(rungCases),
  onGrid('cuestXCGridDerivativeCompute', 'the response of the grid', (order) => [
    { gridXCEnergy: order.arrange(grid.density, 1), gridGradient: order.arrange(grid.potential, 3) },
    { outGradient: grid.response },
  ]),
];
