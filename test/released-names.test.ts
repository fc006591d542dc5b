// A program written against a release keeps working, so a line of released-names.txt may never go or change.
// New names are added with: UPDATE_RELEASED_NAMES=1 npm test -- released-names
import { readFileSync, writeFileSync } from 'node:fs';
import * as root from 'cuest-ts';
import * as bindings from 'cuest-ts/bindings';
import * as cuda from 'cuest-ts/cuda';
import * as ffi from 'cuest-ts/ffi';
import { expect, test } from 'vitest';
import { api } from '../generated/ts/api.js';

const FILE = 'test/fixtures/released-names.txt';

const modules = { 'cuest-ts': root, 'cuest-ts/bindings': bindings, 'cuest-ts/ffi': ffi, ...cuda };
const membersOf = (value) => (value.prototype?.dispose ? Object.getOwnPropertyNames(value.prototype) : []);
const current = new Set([
  ...api.functions.map(
    ({ name, parameters }) => `${name}(${parameters.map((each) => `${each.cType} ${each.keyword}`).join(', ')})`,
  ),
  ...api.enums.flatMap(({ members }) => members.map(({ name, value }) => `${name} = ${value}`)),
  ...api.handles.flatMap(({ attributes }) => attributes.map(({ name, type, field }) => `${name}: ${type} ${field}`)),
  ...Object.entries(modules).flatMap(([module, exports]) =>
    Object.entries(exports).flatMap(([name, value]) => [
      `${module}: ${name}`,
      ...membersOf(value).map((member) => `${name}.${member}`),
    ]),
  ),
]);

test('every released name is still there, and every name is listed', () => {
  const released = new Set(readFileSync(FILE, 'utf8').split('\n').filter(Boolean));
  expect(
    [...released].filter((line) => !current.has(line)),
    'gone or changed',
  ).toEqual([]);
  if (process.env.UPDATE_RELEASED_NAMES) writeFileSync(FILE, `${[...current].sort().join('\n')}\n`);
  else
    expect(
      [...current].filter((line) => !released.has(line)),
      'not yet listed',
    ).toEqual([]);
});
