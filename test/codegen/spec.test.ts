// A faulty spec gets a message that names the entry.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { emitReference } from '../../codegen/emitters/reference.js';
import { parseSpec, readSpecFiles } from '../../codegen/load.js';

const files = readSpecFiles();
const withFunction = (parameters, more = '') =>
  parseSpec({
    ...files,
    'new.yaml': `{ title: New, order: 999, functions: [{ name: cuestNew, since: 0.3.0, description: New., ${more}
      parameters: [handle, oePlan, ${parameters}] }] }`,
  });

test.each([
  ['{ use: densityMatrix, shap: [1] }', /new.yaml: cuestNew: densityMatrix: .*"shap"/],
  ['{ name: x, type: double }', /new.yaml: cuestNew: x: description: /],
  ['densityMatrics', /cuestNew: there is no shared entry "densityMatrics"/],
  ['{ name: x, type: float, description: X. }', /cuestNew: x: unknown type float/],
  ['{ name: x, type: double, memory: host, description: X. }', /cuestNew: x: an array needs memory and shape/],
  ['{ use: densityMatrix, shape: [plan.naux] }', /cuestNew: densityMatrix: "plan.naux": plan.naux is not known/],
  ['{ use: densityMatrix, shape: [2 *] }', /cuestNew: densityMatrix: "2 \*": /],
  ['origin, { use: densityMatrix, shape: [origin] }', /origin may only stand within sum/],
  ['{ use: numAtoms, rules: [{ is: "> 0", else: BROKEN }] }', /cuestNew: unknown status CUEST_STATUS_BROKEN/],
  ['numAtoms, numAtoms', /cuestNew: the keyword numAtoms is used more than once/],
  ['{ use: numAtoms', /new.yaml: /],
])('refuses %s', (parameters, message) => {
  expect(() => withFunction(parameters)).toThrow(message);
});

test('refuses a name or a tag that is taken, and reports both at once', () => {
  const clash = '{ title: New, order: 999, parameters: [{ name: AOShell, tag: 900 }, { name: Other, tag: 1 }] }';
  expect(() => parseSpec({ ...files, 'new.yaml': clash })).toThrow(
    /name cuestAOShellParameters_t is used more than once[^]*cuestParametersType_t: the value 1 is used more/,
  );
});

test('derives the query twin and the counts', () => {
  const { functions } = withFunction('temporaryWorkspace, numOccupied, coefficientMatrix, outMatrix');
  const [main, twin] = functions.slice(-2);
  expect(main.counts).toEqual(['numOccupied']);
  expect(twin.name).toBe('cuestNewWorkspaceQuery');
  expect(twin.parameters.map(({ name, ignored }) => name + (ignored ? '?' : '')).join(' ')).toBe(
    'handle plan temporaryWorkspaceDescriptor numOccupied coefficientMatrix? outMatrix?',
  );
});

test('docs/reference.md is that of the spec (npm run reference)', () => {
  expect(readFileSync('docs/reference.md', 'utf8') === emitReference(parseSpec(files))[0].text).toBe(true);
});
