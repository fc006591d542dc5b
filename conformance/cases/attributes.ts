// Every attribute of every type: its size, its type, and its default or the value that it must have.
import { api } from '../../generated/ts/api.js';
import { enumOf } from '../../spec/lookup.js';
import type { Attribute, HandleType } from '../../spec/model.js';
import { attributeCall, attributeNamed, readAttribute, sizeOf, writeAttribute } from '../attributes.js';
import { type Case, Fault } from '../case.js';
import { expectClose, expectEqual } from '../compare.js';
import { type Made, Settings } from '../frame.js';
import { functionThat, typeNamed } from '../model.js';
import { reference } from '../reference.js';
import type { Session } from '../session.js';
import { atomGridArguments, createBasis, functionalNamed } from '../valid-arguments.js';
import { holds, ours, refusal } from './forms.js';
import { UNKNOWN_NUMBER } from './parameters.js';

const wrongSizes = (attribute: Attribute): number[] => [sizeOf(attribute) / 2, sizeOf(attribute) * 2];

function refusalCases(type: HandleType, role: 'reads' | 'sets'): Case[] {
  const { name } = functionThat(role, type);
  const bad = (when: string, status: string, number: number, size: number): Case =>
    refusal(name, when, status, (session, expected) => {
      const made = role === 'sets' ? session.create(type.name) : session.usual(type.name);
      session.refuse(name, {}, [expected], attributeCall(role, made, number, size).args);
    });
  const unknown = type.family === 'parameters' ? 'INVALID_PARAMETER' : 'INVALID_ATTRIBUTE';
  return [
    bad(`a ${type.name} has no such attribute`, unknown, UNKNOWN_NUMBER, 8),
    ...type.attributes.flatMap((attribute) =>
      wrongSizes(attribute).map((size) =>
        bad(`${attribute.name} is given ${size} bytes`, 'INVALID_SIZE', attribute.value, size),
      ),
    ),
  ];
}

/** A value other than the default, where there is one, that only the right type holds exactly. */
function otherValue({ type, default: usual, boolean }: Attribute): number | string {
  if (type === 'string') return '/tmp/cuest cache é';
  if (type === 'double') return 0.3;
  const members = enumOf(api, type)?.members;
  if (members) return (members.find(({ value }) => value !== usual) ?? members[0]).value;
  if (boolean) return 1 - Number(usual);
  return Number(usual) + (type === 'int32_t' ? 3 : 2 ** 32 + 8);
}

function settableCases(type: HandleType, attribute: Attribute): Case[] {
  const [reader, setter] = [functionThat('reads', type).name, functionThat('sets', type).name];
  const { name, shortName } = attribute;
  const usual = attribute.default as number | string;
  const readsDefault = holds(reader, `${name} is ${JSON.stringify(usual)} by default`, (session) =>
    expectEqual(reader, name, readAttribute(session, session.create(type.name), shortName), usual),
  );
  const keepsValue = holds(setter, `${name} keeps the ${attribute.type} that it is given`, (session) => {
    const made = session.create(type.name);
    writeAttribute(session, made, shortName, otherValue(attribute));
    expectEqual(setter, name, readAttribute(session, made, shortName), otherValue(attribute));
  });
  // cuEST's own default depends on the version of CUDA that it was built for.
  return [ours(readsDefault, attribute.type === 'cuestJITUsageMode_t'), keepsValue];
}

/** An object, and the values that its attributes must have. Those of `ours` are not settled by cuEST's documentation. */
interface Specimen {
  type: string;
  title: string;
  make(session: Session): Made;
  values: Record<string, number>;
  ours?: Record<string, number>;
}

const usual = (type: string): Pick<Specimen, 'type' | 'make'> => ({ type, make: (session) => session.usual(type) });

const prunedGrid = (session: Session): Made =>
  session.create(
    'cuestAtomGrid_t',
    atomGridArguments({ radialNodes: [0.5, 1, 2], radialWeights: [0.1, 0.7, 4], numAngularPoints: [6, 50, 26] }),
  );

const functionalSpecimen = (word: string, values: Specimen['values']): Specimen => ({
  type: 'cuestXCIntPlan_t',
  title: word,
  make: (session) => session.create('cuestXCIntPlan_t', { functional: functionalNamed(word) }),
  values,
});

const CUTOFF = 0.01;
const { switching } = reference.pcm.conductor;

const SPECIMENS: Specimen[] = [
  {
    ...usual('cuestAOShell_t'),
    title: 'a pure d shell',
    values: { IS_PURE: 1, L: 2, NUM_PRIMITIVE: 2, NUM_AO: 5, NUM_PURE: 5, NUM_CART: 6 },
  },
  {
    type: 'cuestAOShell_t',
    title: 'a Cartesian f shell',
    make: (session) => session.create('cuestAOShell_t', { isPure: 0, L: 3 }),
    values: { IS_PURE: 0, L: 3, NUM_AO: 10, NUM_PURE: 7, NUM_CART: 10 },
  },
  {
    ...usual('cuestAOBasis_t'),
    title: 'a pure basis, spd + sp + s',
    values: {
      IS_PURE: 1,
      IS_CART: 0,
      IS_MIXED: 0,
      NUM_ATOM: 3,
      NUM_SHELL: 6,
      NUM_AO: 14,
      NUM_CART: 15,
      NUM_PRIMITIVE: 10,
      MAX_L: 2,
    },
  },
  {
    type: 'cuestAOBasis_t',
    title: 'a Cartesian basis, spdfg + sp',
    make: (session) => createBasis(session, reference.upToG.cartesian.system),
    values: { IS_PURE: 0, IS_CART: 1, IS_MIXED: 0, NUM_AO: 39, NUM_CART: 39, MAX_L: 4 },
  },
  {
    type: 'cuestAtomGrid_t',
    title: 'spheres of 6, 50 and 26 points',
    make: prunedGrid,
    values: { NUM_POINT: 82, NUM_RADIAL_POINT: 3, MAX_ANGULAR_POINT: 50 },
  },
  {
    type: 'cuestMolecularGrid_t',
    title: 'two atoms of 5 x 14 points and one of 6 + 50 + 26',
    make(session) {
      const plain = session.usual('cuestAtomGrid_t');
      return session.create('cuestMolecularGrid_t', { atomGrid: [plain, prunedGrid(session), plain] });
    },
    values: {
      NUM_ATOM: 3,
      NUM_POINT: 222,
      MAX_POINT: 82,
      NUM_RADIAL_POINT: 13,
      MAX_RADIAL_POINT: 5,
      MAX_ANGULAR_POINT: 50,
    },
  },
  functionalSpecimen('HF', { EXCHANGE_SCALE: 1, LRC_EXCHANGE_SCALE: 0, IS_LRC_HYBRID: 0, IS_VV10: 0 }),
  ...Object.entries(reference.functionals).map(([word, { attributes }]) => functionalSpecimen(word, attributes)),
  {
    type: 'cuestPCMIntPlan_t',
    title: `a cavity with a cutoff of ${CUTOFF}`,
    make: (session) => session.create('cuestPCMIntPlan_t', { parameters: new Settings({ CUTOFF }) }),
    values: { NUM_POINT: switching.length, NUM_ACTIVE_POINT: switching.filter((value) => value >= CUTOFF).length },
  },
  { ...usual('cuestECPShell_t'), title: 'a p projector', values: { L: 1, NUM_PRIMITIVE: 2 } },
  { ...usual('cuestECPAtom_t'), title: 's and p projectors', values: { NUM_ELECTRON: 2 }, ours: { MAX_L: 2 } },
  {
    ...usual('cuestECPIntPlan_t'),
    title: 'one core potential',
    values: { NUM_ACTIVE_ATOM: 1, NUM_ELECTRON: 2, NUM_RADIAL_POINT: 80, NUM_SPHERICAL_POINT: 302 },
    ours: { MAX_L: 2, NUM_POINT: 80 * 302 },
  },
  {
    ...usual('cuestPCMResults_t'),
    title: 'results that no call has filled',
    values: {},
    ours: { PCM_DIELECTRIC_ENERGY: 0, CONVERGED_RESIDUAL: 0, NUM_ITERATIONS_TAKEN: 0, CONVERGED: 0 },
  },
];

function specimenCases({ type: typeName, title, make, values, ours: ourValues = {} }: Specimen): Case[] {
  const type = typeNamed(typeName);
  const reader = functionThat('reads', type).name;
  return Object.entries({ ...values, ...ourValues }).map(([shortName, expected]) => {
    const { name, boolean } = attributeNamed(type, shortName);
    const each = holds(reader, `${name} is ${expected} for ${title}`, (session) => {
      const made = session.once(`specimen ${title}`, () => make(session));
      const value = Number(readAttribute(session, made, shortName));
      expectClose(reader, name, [boolean ? Number(value !== 0) : value], [expected]);
    });
    return ours(each, shortName in ourValues);
  });
}

function readableCase(type: HandleType, { name, shortName, type: valueType }: Attribute): Case {
  const reader = functionThat('reads', type).name;
  return holds(reader, `${name} can be read as ${valueType}`, (session) => {
    const value = readAttribute(session, session.usual(type.name), shortName);
    if (value === '' && session.options.ours) throw new Fault([reader], `${name} is empty`);
  });
}

function typeCases(type: HandleType): Case[] {
  const readable = refusalCases(type, 'reads');
  if (type.family !== 'parameters') return [...type.attributes.map((each) => readableCase(type, each)), ...readable];
  const [creator, destroyer] = [functionThat('creates', type).name, functionThat('destroys', type).name];
  return [
    holds(creator, `creates a ${type.name}`, (session) => void session.create(type.name)),
    holds(destroyer, `destroys a ${type.name}`, (session) => session.destroy(session.create(type.name))),
    ...type.attributes.flatMap((attribute) => settableCases(type, attribute)),
    ...readable,
    ...refusalCases(type, 'sets'),
  ];
}

export const attributeCases = (): Case[] => [...api.handles.flatMap(typeCases), ...SPECIMENS.flatMap(specimenCases)];
