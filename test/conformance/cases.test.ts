// Tests the cases themselves, on our library seen through wrappers that change what it does.
import { loadLibrary, type Symbols } from 'cuest-ts/ffi';
import { describe, expect, test } from 'vitest';
import { addon } from '../../bindings/addon.js';
import { casesOf } from '../../conformance/cases/index.js';
import { coverageOf } from '../../conformance/coverage.js';
import { functionNamed } from '../../conformance/model.js';
import { reference } from '../../conformance/reference.js';
import type { Result } from '../../conformance/run.js';
import { Session } from '../../conformance/session.js';
import { judge } from '../../conformance/verdict.js';
import { api } from '../../generated/ts/api.js';
import type { ApiFunction, Parameter } from '../../spec/model.js';
import { ourLibrary } from '../support/libraries.js';

const library = loadLibrary(ourLibrary);
const cases = casesOf();

type Wrapper = (callable: ApiFunction, args: Record<string, number>, call: () => number) => number;

function sessionThrough(wrapper: Wrapper, ours = false): Session {
  const wrapped = api.functions.map((callable) => {
    const real = library.symbols[callable.name as keyof Symbols];
    const named = (args: number[]) => Object.fromEntries(callable.parameters.map(({ name }, i) => [name, args[i]]));
    return [callable.name, (...args: number[]) => wrapper(callable, named(args), () => real(...args) as number)];
  });
  return new Session({ ...library, symbols: { ...library.symbols, ...Object.fromEntries(wrapped) } }, { ours });
}

function failuresOf(session: Session, chosen: typeof cases): Result[] {
  const results = chosen.map((each) => ({ ...each, ...judge(session, each) }));
  session.reset();
  return results.filter(({ outcome }) => outcome === 'failed' || outcome === 'blocked');
}

/** Runs `change` after each successful call of one function. */
const after =
  (name: string, change: (args: Record<string, number>) => void): Wrapper =>
  (callable, args, call) => {
    const status = call();
    if (callable.name === name && status === 0) change(args);
    return status;
  };

function edit(address: number, length: number, change: (values: Float64Array) => void): void {
  const values = new Float64Array(length);
  addon.copy(values, address, values.byteLength);
  change(values);
  addon.copy(address, values, values.byteLength);
}

/** The doubles up to the guard. */
function lengthAt(address: number): number {
  const word = new BigUint64Array(1);
  for (let length = 0; ; length++) {
    addon.copy(word, address + 8 * length, 8);
    if (word[0] === 0xa5a5a5a5a5a5a5a5n) return length;
  }
}

const editAll = (address: number, change: (values: Float64Array) => void) => edit(address, lengthAt(address), change);

const isResult = (each: Parameter) =>
  each.direction === 'out' && !each.ignored && 'type' in each && each.type === 'double';
const numerical = cases.filter(({ rule }) => rule.startsWith('gives'));

describe('one element off by 1e-6 fails a documented case of its function', () => {
  const outputs = api.functions.flatMap(({ name, parameters }) =>
    parameters.filter(isResult).map((p) => [name, p.name]),
  );

  test('which holds for every compute call', () => {
    const computes = api.functions.filter(({ name }) => name.endsWith('Compute')).map(({ name }) => name);
    expect([...new Set(outputs.map(([name]) => name))]).toEqual(computes);
  });

  test.each(outputs)('%s %s', (name, output) => {
    for (const fraction of [0, 0.43, 1]) {
      const nudge = (values: Float64Array) => (values[Math.floor(fraction * (values.length - 1))] += 1e-6);
      const session = sessionThrough(after(name, (args) => editAll(args[output], nudge)));
      const isCaught = numerical.some((each) => each.function === name && judge(session, each).outcome === 'failed');
      session.reset();
      expect(isCaught, `at ${fraction} of its length`).toBe(true);
    }
  });
});

describe('a library that makes other choices where cuEST leaves them free', () => {
  const { shells } = reference.inputs.auxiliary;
  const naux = shells.flat().reduce((sum, { L }) => sum + 2 * L + 1, 0);
  const negate = (values: Float64Array) => values.set(values.map((value) => -value));
  const reverseRows = (rows: number) => (values: Float64Array) => {
    const width = values.length / rows;
    values.set(values.map((_, i) => values[(rows - 1 - Math.floor(i / width)) * width + (i % width)]));
  };

  /** Turns the first two fitting indices of both tensors into each other. */
  function rotate(values: Float64Array): void {
    for (const [start, width] of [
      [0, 6],
      [6 * naux, 8],
    ]) {
      for (let i = start; i < start + width; i++) {
        [values[i], values[i + width]] = [
          0.6 * values[i] - 0.8 * values[i + width],
          0.8 * values[i] + 0.6 * values[i + width],
        ];
      }
    }
  }

  /** Each change to an input undoes itself. */
  function changesTo({ name }: ApiFunction, parameter: Parameter): ((values: Float64Array) => void)[] {
    if (parameter.kind !== 'array' || parameter.ignored) return [];
    const numPoints = (name.includes('PCM') ? reference.pcm.conductor : reference.grid).points.length / 3;
    const hasOpenSign = /^(inQ|outQ)$/.test(parameter.name) || (/Nabla|Angular/.test(name) && isResult(parameter));
    return [
      ...(parameter.shape[0].text === 'plan.npoint' ? [reverseRows(numPoints)] : []),
      ...(hasOpenSign ? [negate] : []),
      ...(parameter.name === 'outTensors' ? [rotate] : []),
    ];
  }

  const otherwise: Wrapper = (callable, args, call) => {
    const apply = (parameters: Parameter[]) => {
      for (const each of parameters) for (const change of changesTo(callable, each)) editAll(args[each.name], change);
    };
    apply(callable.parameters.filter(({ direction }) => direction === 'in'));
    const status = call();
    apply(callable.parameters);
    return status;
  };
  const chosen = cases.filter(({ rule }) => /^(gives|uses)/.test(rule));

  test('passes the documented cases', () => {
    expect(failuresOf(sessionThrough(otherwise), chosen)).toEqual([]);
  });

  test.each([
    ['cuestNablaCompute', 'outMatrix'],
    ['cuestAngularMomentumDerivativeCompute', 'outGradient'],
    ['cuestPCMPotentialCompute', 'outQ'],
    ['cuestPCMRadiiDerivativeCompute', 'outQ'],
  ])('is faulted for %s alone if only its %s is turned', (name, output) => {
    const session = sessionThrough(after(name, (args) => editAll(args[output], negate)));
    const related = chosen.filter((each) => /Nabla|Angular|PCM/.test(each.function));
    expect(new Set(failuresOf(session, related).map((each) => each.function))).toEqual(new Set([name]));
  });

  test('fails only ours, for its signs', () => {
    const failures = failuresOf(sessionThrough(otherwise, true), chosen);
    expect(failures.every(({ ours }) => ours)).toBe(true);
    expect(failures.length).toBe(4 * 3 + 3);
  });
});

describe('misuse of memory', () => {
  const J = 'cuestDFCoulombCompute';
  const deviceBufferOf = (workspace: number) => {
    const fields = new BigUint64Array(4);
    addon.copy(fields, workspace, 32);
    return { start: Number(fields[2]), size: Number(fields[3]) };
  };
  const poke = (address: number) => addon.copy(address, Uint8Array.of(1), 1);
  const accumulates: Wrapper = ({ name }, { outCoulombMatrix }, call) => {
    if (name !== J) return call();
    const before = new Float64Array(lengthAt(outCoulombMatrix));
    addon.copy(before, outCoulombMatrix, before.byteLength);
    const status = call();
    editAll(outCoulombMatrix, (values) => values.set(values.map((value, i) => value + before[i])));
    return status;
  };

  test.each<[string, Wrapper, RegExp]>([
    ['adding to an output', accumulates, /outCoulombMatrix\[0\]/],
    [
      'writing before an output',
      after(J, (args) => poke(args.outCoulombMatrix - 1)),
      /before the start of outCoulombMatrix/,
    ],
    ['changing an input', after(J, (args) => poke(args.densityMatrix + 7)), /changed its input densityMatrix/],
    [
      'writing past the workspace',
      after(J, ({ temporaryWorkspace }) => {
        const { start, size } = deviceBufferOf(temporaryWorkspace);
        poke(start + size);
      }),
      /past the \d+ bytes of the device buffer of temporaryWorkspace/,
    ],
  ])('%s is caught', (_, wrapper, message) => {
    const valid = cases.filter((each) => each.function === J && each.rule.startsWith('a valid call'));
    expect(failuresOf(sessionThrough(wrapper), valid)).toMatchObject([
      { outcome: 'failed', message: expect.stringMatching(message) },
    ]);
  });

  test.each([8n, 2n ** 50n, 2n ** 63n])('a query that reports %d bytes is named', (size) => {
    const query = functionNamed(J).query!;
    const misreport = after(query, (args) =>
      addon.copy(args.temporaryWorkspaceDescriptor + 8, BigUint64Array.of(size), 8),
    );
    const failures = failuresOf(
      sessionThrough(misreport),
      cases.filter((each) => each.function === query),
    );
    expect(failures).toMatchObject([{ outcome: 'failed', rule: `reports enough for ${J}` }]);
  });
});

test('every attribute of an object that is a number has a case with its value', () => {
  const attributes = api.handles.flatMap(({ attributes }) => attributes).filter(({ type }) => type !== 'string');
  expect(
    attributes.filter(
      ({ name }) => !cases.some(({ rule }) => /^\w+ is -?\d/.test(rule) && rule.startsWith(`${name} `)),
    ),
  ).toEqual([]);
});

test.each([
  ['cuestECPAtomCreate', 'CUEST_STATUS_EXCEPTION'],
  ['cuestDFCoulombCompute', 'CUEST_STATUS_INVALID_PLAN'],
])('coverage finds no reason for %s to lack a case of %s', (name, status) => {
  const rest = cases.filter((each) => each.function !== name || each.status !== status);
  const { unexercised } = coverageOf(rest.map((each) => ({ ...each, outcome: 'passed' })));
  expect(unexercised.filter(({ reason }) => !reason)).toMatchObject([{ function: name, status }]);
});
