// A valid value for every parameter of every function, on the system of the reference data.
import type { ApiFunction, HandleParameter, Parameter } from '../spec/model.js';
import { type Arguments, encode, type Made, Settings, type Value } from './frame.js';
import { memberOf, typeNamed } from './model.js';
import {
  type AtomGrid,
  type Cavity,
  type EcpShell,
  type Fit,
  reference,
  type Shell,
  type System,
} from './reference.js';
import type { Session } from './session.js';

const { inputs, ecp, grid, pcm } = reference;
const { system, alpha, beta, right } = inputs;

export const functionalNamed = (word: string): number => memberOf('cuestXCIntPlanParametersFunctional_t', word);

export const shellArguments = (shell: Shell, pure: boolean): Arguments => ({
  ...shell,
  isPure: Number(pure),
  numPrimitive: shell.exponents.length,
});

const ecpShellArguments = (shell: EcpShell, L: number): Arguments => ({
  ...shell,
  L,
  numPrimitive: shell.exponents.length,
});

export const atomGridArguments = (each: AtomGrid): Arguments => ({ ...each, numRadialPoints: each.radialNodes.length });

export const basisArguments = (session: Session, { shells, pure }: Pick<System, 'shells' | 'pure'>): Arguments => ({
  numAtoms: shells.length,
  numShellsPerAtom: shells.map(({ length }) => length),
  shells: shells.flat().map((shell) => session.create('cuestAOShell_t', shellArguments(shell, pure))),
});

export const createBasis = (session: Session, of: Pick<System, 'shells' | 'pure'>): Made =>
  session.create('cuestAOBasis_t', basisArguments(session, of));

export function createOEPlan(session: Session, of: System): Made {
  const basis = createBasis(session, of);
  const pairList = session.create('cuestAOPairList_t', { basis, numAtoms: of.shells.length, xyz: of.xyz });
  return session.create('cuestOEIntPlan_t', { basis, pairList });
}

export function createDFPlan(session: Session, fit: Partial<Fit>, more: Settings['values'] = {}): Made {
  const { exchangeFraction = 1, lrcExchangeFraction = 0, lrcExchangeOmega = 0 } = fit;
  const parameters = new Settings({
    EXCHANGE_FRACTION: exchangeFraction,
    LRC_EXCHANGE_FRACTION: lrcExchangeFraction,
    LRC_EXCHANGE_OMEGA: lrcExchangeOmega,
    ...more,
  });
  return session.create('cuestDFIntPlan_t', { parameters });
}

export function cavityArguments({ numAngularPointsPerAtom, epsilon, zetas, atomicRadii }: Cavity): Arguments {
  return { numAngularPointsPerAtom, epsilon, zetas, atomicRadii, effectiveNuclearCharges: system.charges };
}

/** The J/K gradient without exchange, which alone may go without orbitals. */
export const withoutExchange = (session: Session): Arguments => ({
  plan: session.once('plan without exchange', () => createDFPlan(session, { exchangeFraction: 0 })),
  coefficientScale: 0,
});

export const VV10 = new Settings({ VV10_SCALE: 1, VV10_B: 6, VV10_C: 0.01 });

/** What a parameter of this name takes, unless its function says otherwise. */
const BY_NAME: Arguments = {
  numAtoms: system.shells.length,
  xyz: system.xyz,
  xyzCPU: system.xyz,
  thresholdPQ: 1e-18,
  densityMatrix: inputs.density,
  numOccupied: 3,
  numOccupiedAlpha: 3,
  numOccupiedBeta: 2,
  numCoefficientMatrices: 2,
  coefficientMatrix: alpha,
  coefficientMatrixAlpha: alpha,
  coefficientMatrixBeta: beta,
  leftCoefficientMatrix: alpha,
  rightCoefficientMatrix: right.slice(0, alpha.length),
  rightCoefficientMatrices: right,
  origin: inputs.origin,
  multipoleOrder: reference.oneElectron.multipoles[0].order,
  inQ: pcm.conductor.charges.map(() => 0),
  functional: functionalNamed('PBE'),
  approximation: memberOf('cuestXCAdvancedComputeParametersApproximation_t', 'METAGGA'),
  gridXCPotential: grid.potential,
  gridXCEnergy: grid.weights[0],
  gridGradient: grid.points,
  variableBufferSize: { host: 0, device: 256 * 2 ** 20 },
  targetMajorVersion: 9,
  targetMinorVersion: 0,
  attribute: 0,
  // The first attribute of each of these types, which a selected handle has by default, is of eight bytes.
  parameterType: typeNamed('cuestDFIntPlanParameters_t').tag,
  type: typeNamed('cuestAtomGrid_t').tag,
  attributeValue: encode('double', [1e-12]),
  attributeValueSize: 8,
  resultValueSize: 8,
};

const SELECTED_TYPES = {
  objects: 'cuestAtomGrid_t',
  parameters: 'cuestDFIntPlanParameters_t',
  results: 'cuestPCMResults_t',
};

const pointCharges = (): Arguments => ({ numCharges: inputs.charges.length, xyz: inputs.chargeXyz, q: inputs.charges });
const nonlocal = (): Arguments => ({ parameters: VV10 });

/** Each is worked out once. A WorkspaceQuery takes those of its function. */
const BY_FUNCTION: Record<string, ((session: Session) => Arguments) | undefined> = {
  cuestAOShellCreate: () => shellArguments(system.shells[0][2], true),
  cuestAOBasisCreate: (session) => basisArguments(session, system),
  cuestPotentialCompute: pointCharges,
  cuestPotentialDerivativeCompute: pointCharges,
  cuestDFIntPlanCreate: (session) => ({ auxiliaryBasis: createBasis(session, inputs.auxiliary) }),
  cuestDFSymmetricDerivativeCompute: () => ({
    densityScale: 0.5,
    coefficientScale: -0.7,
    numOccupied: [3, 2],
    coefficientMatrices: [...alpha, ...beta],
  }),
  cuestDFMOIntegralsCompute: () => ({
    numLeftOrbitals: [3, 2],
    numRightOrbitals: [2, 4],
    leftCoefficientMatrices: [...alpha, ...beta],
  }),
  cuestAtomGridCreate: () => atomGridArguments(grid.atomGrids[0]),
  cuestMolecularGridCreate: (session) => ({
    atomGrid: grid.atomGrids.map((each) => session.create('cuestAtomGrid_t', atomGridArguments(each))),
  }),
  cuestNonlocalXCPotentialRKSCompute: nonlocal,
  cuestNonlocalXCPotentialUKSCompute: nonlocal,
  cuestNonlocalXCDerivativeRKSCompute: nonlocal,
  cuestNonlocalXCDerivativeUKSCompute: nonlocal,
  cuestPCMIntPlanCreate: () => cavityArguments(pcm.conductor),
  cuestECPShellCreate: () => ecpShellArguments(ecp.shells[1], 1),
  cuestECPAtomCreate: (session) => ({
    numElectrons: ecp.numElectrons,
    numShells: ecp.shells.length,
    shells: ecp.shells.map((shell, L) => session.create('cuestECPShell_t', ecpShellArguments(shell, L))),
    topShell: session.create('cuestECPShell_t', ecpShellArguments(ecp.topShell, ecp.shells.length)),
  }),
  cuestECPIntPlanCreate: (session) => ({
    numECPAtoms: 1,
    activeIndices: [ecp.atom],
    activeAtoms: [session.usual('cuestECPAtom_t')],
  }),
};

export const validTypeOf = ({ type, family }: HandleParameter): string => type ?? SELECTED_TYPES[family];

/** In the default math mode a GPU may trade digits for speed. */
function exactContext(session: Session): Made {
  const handle = session.create('cuestHandle_t');
  const mode = memberOf('cuestMathMode_t', 'NATIVE_FP64_MATH_MODE');
  session.attempt(() => session.call('cuestSetMathMode', { handle, mode }));
  return handle;
}

function validValue(session: Session, parameter: Parameter): Value | undefined {
  if (parameter.kind !== 'handle') return BY_NAME[parameter.name] ?? (parameter.kind === 'enum' ? 0 : undefined);
  const type = validTypeOf(parameter);
  if (parameter.lifetime === 'destroyed' || parameter.direction === 'inout') return session.create(type);
  return type === 'cuestHandle_t' ? session.once('context', () => exactContext(session)) : session.usual(type);
}

/** `changes`, and a valid value for each other parameter that needs one. Workspaces are left to the caller. */
export function validArguments(
  session: Session,
  { name, queryOf = name, parameters }: ApiFunction,
  changes: Arguments,
): Record<string, Value | undefined> {
  const own = (): Arguments => session.once(queryOf, () => BY_FUNCTION[queryOf]?.(session) ?? {});
  const args = { ...changes };
  for (const each of parameters) {
    if (args[each.name] === undefined) args[each.name] = own()[each.name] ?? validValue(session, each);
  }
  return args;
}
