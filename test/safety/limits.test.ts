// Each limit of the spec holds to the unit, and what goes beyond it is refused before any memory is spent on it.
import { Context } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';
import { expect, test } from 'vitest';
import { api } from '../../generated/ts/api.js';
import { bareProgram } from '../support/bare.js';
import { buildBasis, buildSystem } from '../support/systems.js';

const context = new Context({ maxGaussHermite: 1000 });
const filled = (length, value) => Array(length).fill(value);
const shell = (L = 0, changes = {}) => ({ L, exponents: [1], coefficients: [1], ...changes });
const ladder = (maxL) => Array.from({ length: maxL + 1 }, (_, L) => shell(L));
const basisOf = (...shells) => buildBasis(context, { pure: true, shells });
const createShell = (options) => context.createAOShell({ isPure: true, ...options });
const createEcpShell = (L, power) => context.createECPShell({ ...shell(L), radialPowers: [power] });
const atomGridOf = (numAngularPoints) => {
  const ones = filled(numAngularPoints.length, 1);
  return context.createAtomGrid({ radialNodes: ones, radialWeights: ones, numAngularPoints });
};

const sShell = createShell(shell());
const sBasis = (numShellsPerAtom) => {
  const numShells = numShellsPerAtom.reduce((sum, count) => sum + count);
  return context.createAOBasis({ numShellsPerAtom, shells: filled(numShells, sShell) });
};
const origin = [0, 0, 0];
const { basis, pairList, oe } = buildSystem(context, { pure: true, shells: [[shell()]], xyz: origin });
const fitted = context.createDFIntPlan({ primaryBasis: basis, auxiliaryBasis: basis, pairList });

/** A query takes counts without the arrays that they describe. */
function query(stem, keywords) {
  const bare = bareProgram(ce);
  const temporaryWorkspaceDescriptor = ce.WorkspaceDescriptor().pointer;
  const given = { handle: bare.handle, parameters: bare.parameters(`${stem}Compute`), temporaryWorkspaceDescriptor };
  const status = ce[`cuest${stem}ComputeWorkspaceQuery`]({ ...given, ...keywords });
  if (status !== 0) throw Object.assign(new Error(ce.cuestExtGetLastError()), { status });
}

const none = ce.Pointer();
const queryExchange = (counts) =>
  query('DFNonsymmetricExchange', {
    plan: fitted.handle,
    variableBufferSize: ce.WorkspaceDescriptor().pointer,
    ...{ numCoefficientMatrices: 1, numOccupied: 1, ...counts },
    ...{ leftCoefficientMatrix: none, rightCoefficientMatrices: none, outExchangeMatrices: none },
  });

/** The memory of a plan on atoms in a row, with so many s functions in all in each basis. */
function fittingMemory(numAtoms, numOrbital, numFitting) {
  const shares = (count) => Array.from({ length: numAtoms }, (_, atom) => Math.floor((count + atom) / numAtoms));
  const [primaryBasis, auxiliaryBasis] = [numOrbital, numFitting].map((count) => sBasis(shares(count)));
  const pairs = context.createAOPairList({ basis: primaryBasis, xyz: filled(3 * numAtoms, 0), thresholdPQ: 0 });
  return context.dfIntPlanMemory({ primaryBasis, auxiliaryBasis, pairList: pairs }).persistentBytes;
}

const USES = {
  MAX_ATOMS: (count) => sBasis(filled(count, 1)),
  MAX_SHELLS_PER_ATOM: (count) => sBasis([count]),
  MAX_PRIMITIVES: (count) => createShell(shell(0, { exponents: filled(count, 1), coefficients: filled(count, 1) })),
  MAX_SHELL_L: (L) => createShell(shell(L)),
  MAX_ORBITAL_L: (L) => context.createAOPairList({ basis: basisOf(ladder(L)), xyz: origin, thresholdPQ: 0 }),
  MAX_FITTING_L: (L) => context.createDFIntPlan({ primaryBasis: basis, auxiliaryBasis: basisOf(ladder(L)), pairList }),
  MIN_EXPONENT: (exponent) => createShell(shell(0, { exponents: [exponent] })),
  MAX_EXPONENT: (exponent) => createShell(shell(0, { exponents: [exponent] })),
  MAX_COORDINATE: (x) => oe.potential({ xyz: [0, -x, 0], q: [1] }),
  MAX_MAGNITUDE: (q) => oe.potential({ xyz: origin, q: [-q] }),
  MAX_ORBITALS: (numOccupied) => queryExchange({ numOccupied }),
  MAX_MATRICES: (numCoefficientMatrices) => queryExchange({ numCoefficientMatrices }),
  MAX_CHARGES: (numCharges) =>
    query('Potential', { plan: oe.handle, numCharges, xyz: none, q: none, outVMatrix: none }),
  MAX_MULTIPOLE_POWER: (power) => oe.multipole({ multipoleOrder: [0, power, 0] }),
  MAX_FITTING_FUNCTIONS: (count) => fittingMemory(40, 40, count),
  MAX_RADIAL_POINTS: (count) => atomGridOf(filled(count, 6)),
  MAX_GRID_POINTS: (count) =>
    context.molecularGridMemory({ atomGrid: [atomGridOf([count - 6]), atomGridOf([6])], xyz: [...origin, 0, 0, 1] }),
  MAX_PROJECTOR_L: (L) => createEcpShell(L + 1, 2),
  MAX_RADIAL_POWER: (power) => createEcpShell(0, power),
};

test.each(api.limits)('$name', ({ name, value }) => {
  USES[name](value);
  const beyond = name.startsWith('MIN') ? value * (1 - 1e-15) : Math.max(value + 1, value * (1 + 1e-15));
  const status = ce.CuestStatus.CUEST_STATUS_UNSUPPORTED_ARGUMENT;
  expect(() => USES[name](beyond)).toThrow(expect.objectContaining({ status }));
});

test('a fitted tensor of more than 2^32 elements gets its whole size', () => {
  const [numOrbital, numFitting] = [1000, 10_000];
  const numElements = numFitting * ((numOrbital * (numOrbital + 1)) / 2 + numFitting);
  expect(numElements).toBeGreaterThan(2 ** 32);
  expect(fittingMemory(10, numOrbital, numFitting) / (8 * numElements)).toBeCloseTo(1, 2);
});

test('counts whose product would wrap around are refused', () => {
  for (const count of [2 ** 32, 2n ** 61n, 2n ** 64n - 1n]) {
    expect(() => queryExchange({ numOccupied: count, numCoefficientMatrices: count })).toThrow(/MAX_MATRICES/);
  }
});

test('memory that no machine has is refused by its keyword', () => {
  const deviceBufferSizeInBytes = 2 ** 50;
  expect(() => ce.Workspace({ deviceBufferSizeInBytes })).toThrow(
    /^deviceBufferSizeInBytes: there is not enough memory/,
  );
  const counts = { numLeftOrbitals: [1e6], numRightOrbitals: [1e6] };
  const orbitals = { leftCoefficientMatrices: new Float64Array(1e6), rightCoefficientMatrices: new Float64Array(1e6) };
  expect(() => fitted.moIntegrals({ ...counts, ...orbitals })).toThrow(/not enough memory/);
});
