// Written cases for what no single parameter shows: arguments that do not fit each other, state, and lifetimes.
import { api } from '../../generated/ts/api.js';
import type { Case } from '../case.js';
import { expectEqual, expectOutputs } from '../compare.js';
import { type Arguments, type Made, Settings } from '../frame.js';
import { enumNamed, find, functionNamed, memberOf } from '../model.js';
import { type AtomGrid, reference, type Shell } from '../reference.js';
import type { Session } from '../session.js';
import {
  atomGridArguments,
  basisArguments,
  createBasis,
  createDFPlan,
  createOEPlan,
  functionalNamed,
  shellArguments,
} from '../valid-arguments.js';
import { holds, ours, refuses } from './forms.js';

const { system, auxiliary } = reference.inputs;

type Changes = (session: Session) => Arguments;

/** For a function and its WorkspaceQuery. */
const bothRefuse = (name: string, when: string, status: string, changes: Changes): Case[] =>
  [name, functionNamed(name).query as string].map((each) => refuses(each, when, status, changes));

/** The same, where cuEST names no status. */
const bothRefuseHere = (...args: Parameters<typeof bothRefuse>): Case[] =>
  bothRefuse(...args).map((each) => ours(each));

const limit = (name: string): number => find(api.limits, name, (each) => each.name === name).value;

/** Three atoms, the first with one shell of each L up to `highest`. */
function basisUpTo(session: Session, highest: number): Made {
  const shell = (L: number): Shell => ({ L, exponents: [1], coefficients: [1] });
  const first = Array.from({ length: highest + 1 }, (_, L) => shell(L));
  return createBasis(session, { pure: true, shells: [first, [shell(0)], [shell(0)]] });
}

const twoAtomBasis = (session: Session): Made => createBasis(session, reference.upToG.pure.system);

function contextCases(): Case[] {
  const versions = ['Major', 'Minor', 'Patch'].map((part, index) => {
    const [name, output] = [`cuestGet${part}Version`, `${part.toLowerCase()}Version`];
    const expected = { [output]: [api.version[index]] };
    return holds(name, `gives ${api.version[index]}`, (session) => expectOutputs(session.call(name), expected));
  });
  // Either of the two may be at fault, so each has the case.
  const readsBack = (what: string, settings: Record<string, number>): Case[] =>
    [`cuestSet${what}`, `cuestGet${what}`].map((name) =>
      holds(name, `what is set is read back: ${Object.values(settings).join(', ')}`, (session) => {
        const handle = session.create('cuestHandle_t');
        session.call(`cuestSet${what}`, { handle, ...settings });
        const outputs = session.call(`cuestGet${what}`, { handle });
        for (const [key, value] of Object.entries(settings)) expectEqual(name, key, outputs.numbers(key)[0], value);
      }),
    );
  // cuEST documents this too, but would look into the made-up handle.
  const withoutStream = ['CUBLAS', 'CUSOLVER'].map((name) =>
    refuses('cuestCreate', `${name} is set without CUDASTREAM`, 'EXCEPTION', () => ({
      parameters: new Settings({ [name]: 64 }),
    })),
  );
  return [
    ...versions,
    ...enumNamed('cuestMathMode_t').members.flatMap(({ value }) => readsBack('MathMode', { mode: value })),
    ...readsBack('ComputeCapabilityTarget', { targetMajorVersion: 8, targetMinorVersion: 6 }),
    ...withoutStream.map((each) => ours(each)),
  ];
}

function basisCases(): Case[] {
  const [s, , d] = system.shells[0];
  const mixed: Changes = (session) => ({
    numAtoms: 2,
    numShellsPerAtom: [3, 3],
    shells: [true, false].flatMap((pure) =>
      system.shells[0].map((shell) => session.create('cuestAOShell_t', shellArguments(shell, pure))),
    ),
  });
  const tooHigh: Changes = (session) => ({ basis: basisUpTo(session, limit('MAX_ORBITAL_L') + 1) });
  return [
    ...bothRefuse('cuestAOBasisCreate', 'pure and Cartesian shells are mixed', 'UNSUPPORTED_ARGUMENT', mixed),
    refuses('cuestAOBasisCreate', 'an atom has a d shell but no p shell', 'EXCEPTION', (session) =>
      basisArguments(session, { pure: true, shells: [[s, d]] }),
    ),
    ...['cuestAOPairListCreate', 'cuestXCIntPlanCreate', 'cuestECPIntPlanCreate'].flatMap((name) =>
      bothRefuseHere(name, 'basis goes beyond MAX_ORBITAL_L', 'UNSUPPORTED_ARGUMENT', tooHigh),
    ),
    ...bothRefuseHere('cuestOEIntPlanCreate', 'pairList is of another basis', 'INVALID_ARGUMENT', (session) => ({
      basis: basisUpTo(session, 1),
    })),
    holds('cuestAOShellDestroy', 'leaves a basis made of the shell intact', (session) => {
      const args = basisArguments(session, system);
      const basis = session.create('cuestAOBasis_t', args);
      for (const shell of args.shells as Made[]) session.destroy(shell);
      const pairList = session.create('cuestAOPairList_t', { basis });
      const plan = session.create('cuestOEIntPlan_t', { basis, pairList });
      expectOutputs(session.call('cuestOverlapCompute', { plan }), {
        outSMatrix: reference.oneElectron.overlap.matrix,
      });
    }),
  ];
}

function multipoleCases(name: string, highest: number): Case[] {
  const ofOrder = (session: Session, order: number): Arguments => {
    const plan = session.once('plan with g shells', () => createOEPlan(session, reference.upToG.pure.system));
    const densityMatrix = Array<number>(plan.dimensions.nao ** 2).fill(0.1);
    return { plan, densityMatrix, multipoleOrder: [10, 10, order - 20] };
  };
  return [
    holds(name, `takes the order ${highest} with g shells`, (s) => void s.call(name, ofOrder(s, highest))),
    refuses(name, `the order is ${highest + 1} with g shells`, 'EXCEPTION', (session) => ofOrder(session, highest + 1)),
  ];
}

function fittingCases(): Case[] {
  const create = 'cuestDFIntPlanCreate';
  const gradient = 'cuestDFSymmetricDerivativeCompute';
  const needTensor = [
    'cuestDFCoulombCompute',
    'cuestDFSymmetricExchangeCompute',
    'cuestDFNonsymmetricExchangeCompute',
    gradient,
  ];
  const direct: Changes = (session) => ({ plan: createDFPlan(session, {}, { THREE_INDEX_INTEGRAL_DIRECT: 1 }) });
  const spent: Changes = (session) => {
    const plan = createDFPlan(session, {});
    const MEMORY_POLICY = memberOf('cuestDFSymmetricDerivativeComputeMemoryPolicy_t', 'OVERWRITE');
    session.call(gradient, { plan, parameters: new Settings({ MEMORY_POLICY }) });
    return { plan };
  };
  const withExchange = (when: string, status: string, changes: Arguments): Case[] =>
    bothRefuse(gradient, `there is exchange and ${when}`, status, () => changes);
  return [
    ...bothRefuse(create, 'auxiliaryBasis is Cartesian', 'EXCEPTION', (session) => ({
      auxiliaryBasis: createBasis(session, { ...auxiliary, pure: false }),
    })),
    ...bothRefuseHere(create, 'auxiliaryBasis has fewer atoms', 'EXCEPTION', (session) => ({
      auxiliaryBasis: twoAtomBasis(session),
    })),
    ...bothRefuseHere(create, 'auxiliaryBasis goes beyond MAX_FITTING_L', 'UNSUPPORTED_ARGUMENT', (session) => ({
      auxiliaryBasis: basisUpTo(session, limit('MAX_FITTING_L') + 1),
    })),
    ...bothRefuseHere(create, 'pairList is of another basis', 'INVALID_ARGUMENT', (session) => ({
      primaryBasis: basisUpTo(session, 1),
    })),
    ...needTensor.flatMap((name) => bothRefuse(name, 'plan keeps no tensor', 'INVALID_PLAN', direct)),
    ...[...needTensor, 'cuestDFMOIntegralsCompute'].flatMap((name) =>
      bothRefuse(name, 'an OVERWRITE gradient has spent plan', 'INVALID_PLAN', spent),
    ),
    ...withExchange('numOccupied is null', 'NULL_POINTER', { numOccupied: null }),
    ...withExchange('an element of numOccupied is 0', 'INVALID_ARGUMENT', { numOccupied: [3, 0] }),
    ...withExchange('numCoefficientMatrices is 0', 'INVALID_ARGUMENT', { numCoefficientMatrices: 0 }),
    refuses(gradient, 'there is exchange and coefficientMatrices is null', 'NULL_POINTER', () => ({
      coefficientMatrices: null,
    })),
  ];
}

function gridCases(): Case[] {
  const sphere = { radialNodes: [1], radialWeights: [1], numAngularPoints: [14] };
  const badGrids: [string, AtomGrid][] = [
    ['a radial weight is negative', { ...sphere, radialWeights: [-1] }],
    ['an angular count is that of no Lebedev rule', { ...sphere, numAngularPoints: [15] }],
  ];
  const plan = 'cuestXCIntPlanCreate';
  return [
    ...badGrids.flatMap(([when, bad]) => {
      const make = (session: Session): Made => session.create('cuestAtomGrid_t', atomGridArguments(bad));
      return [
        holds('cuestAtomGridCreate', `succeeds even if ${when}`, (session) => void make(session)),
        refuses('cuestMolecularGridCreate', when, 'EXCEPTION', (session) => ({
          atomGrid: Array<Made>(system.shells.length).fill(make(session)),
        })),
      ];
    }),
    ...bothRefuseHere(plan, 'basis has fewer atoms than grid', 'EXCEPTION', (s) => ({ basis: twoAtomBasis(s) })),
    ours(
      holds(`${plan}WorkspaceQuery`, 'reports the same sizes for every functional', (session) => {
        const sizesFor = (functional: number): string => {
          const outputs = session.call(`${plan}WorkspaceQuery`, { functional });
          return ['persistent', 'temporary'].map((kind) => outputs.numbers(`${kind}WorkspaceDescriptor`)).join();
        };
        for (const { name, value } of enumNamed('cuestXCIntPlanParametersFunctional_t').members) {
          expectEqual(
            `${plan}WorkspaceQuery`,
            `the size for ${name}`,
            sizesFor(value),
            sizesFor(functionalNamed('PBE')),
          );
        }
      }),
    ),
    ...['PotentialRKS', 'PotentialUKS', 'DerivativeRKS', 'DerivativeUKS'].flatMap((call) =>
      bothRefuse(`cuestXC${call}Compute`, 'the functional of plan is HF', 'EXCEPTION', (session) => ({
        plan: session.create('cuestXCIntPlan_t', { functional: functionalNamed('HF') }),
      })),
    ),
    ...bothRefuseHere(
      'cuestPCMIntPlanCreate',
      'an angular count is that of no Lebedev rule',
      'EXCEPTION',

      () => ({
        numAngularPointsPerAtom: [26, 26, 15],
      }),
    ),
  ];
}

function corePotentialCases(): Case[] {
  const shell = (session: Session, L: number): Made => session.create('cuestECPShell_t', { L });
  const atom = 'cuestECPAtomCreate';
  return [
    refuses(atom, 'numElectrons is odd', 'EXCEPTION', () => ({ numElectrons: 3 })),
    refuses(atom, 'shells are out of order', 'EXCEPTION', (s) => ({ shells: [shell(s, 1), shell(s, 0)] })),
    refuses(atom, 'the L of topShell is not numShells', 'EXCEPTION', (session) => ({ topShell: shell(session, 3) })),
    ...bothRefuse(
      'cuestECPIntPlanCreate',
      'activeIndices names an atom twice',
      'INVALID_ARGUMENT',

      (session) => ({
        numECPAtoms: 2,
        activeIndices: [1, 1],
        activeAtoms: Array<Made>(2).fill(session.usual('cuestECPAtom_t')),
      }),
    ),
  ];
}

export const objectCases = (): Case[] => [
  ...contextCases(),
  ...basisCases(),
  ...multipoleCases('cuestMultipoleCompute', 30),
  ...multipoleCases('cuestMultipoleDerivativeCompute', 29),
  ...fittingCases(),
  ...gridCases(),
  ...corePotentialCases(),
];
