import { expect, test } from 'vitest';
import { formatNpy, parseNpy, readNpy, writeNpy } from '../../scf/files/index.js';
import { fixture, folder, refusal, saved } from './support.js';

const bytes = (base64: string) => Buffer.from(base64, 'base64');
const other = (name: string) => bytes(fixture.npy.others[name]);
const BLOCK = { data: Float64Array.from({ length: 24 }, (_, i) => i), shape: [2, 3, 4] };
const DOUBLES = bytes(fixture.npy.blocks['<f8']);
const edited = (from: string, to: string) => Buffer.from(DOUBLES.toString('latin1').replace(from, to), 'latin1');

test.each(Object.entries(fixture.npy.blocks))("reads NumPy's %s", (_, base64) => {
  const file = bytes(base64);
  expect(readNpy(saved('block.npy', file))).toEqual(BLOCK);
  expect(parseNpy(file)).toEqual(BLOCK);
  expect(file).toEqual(bytes(base64));
});

test('reads a scalar, an empty array and booleans', () => {
  expect(parseNpy(other('scalar'))).toEqual({ data: Float64Array.of(2.5), shape: [] });
  expect(parseNpy(other('empty'))).toEqual({ data: Float64Array.of(), shape: [0, 3] });
  expect(parseNpy(other('flags'))).toEqual({ data: Float64Array.of(1, 0), shape: [2] });
});

test("writes NumPy's header and data", () => {
  const parts = (file: Buffer) => {
    const end = 10 + file.readUInt16LE(8);
    const dictionary = file.toString('latin1', 10, end).replaceAll(' ', '').replace(',}', '}');
    return [file.subarray(0, 8), dictionary, file.subarray(end)];
  };
  expect(parts(Buffer.from(formatNpy([...BLOCK.data], BLOCK.shape)))).toEqual(parts(DOUBLES));
});

test('a view and special values make the round trip', () => {
  const view = Float64Array.of(9, 0.1, -0, NaN, -Infinity, 5e-324, 9).subarray(1, 6);
  writeNpy(`${folder}/view.npy`, view);
  expect(readNpy(`${folder}/view.npy`)).toEqual({ data: view, shape: [5] });
});

test.each([
  ['complex numbers', other('complex'), 'type "<c16"'],
  ['text', other('text'), 'type "<U1"'],
  ['pickled objects', other('objects'), 'type "|O"'],
  ['records', other('records'), 'holds records'],
  ['an integer that a double would round', other('huge'), '9007199254740993 has no exact'],
  ['missing data', DOUBLES.subarray(0, -8), 'needs 192 bytes of data, but there are 184'],
  ['two arrays in one file', Buffer.concat([DOUBLES, DOUBLES]), 'needs 192 bytes'],
  ['half a header', DOUBLES.subarray(0, 40), 'header is cut short'],
  ['a negative length', edited('2, 3, 4', '-2,-3,4'), 'header is damaged'],
  ['no axis order', edited('False', 'None '), 'header is damaged'],
  ['a later version', edited('\x01', '\x04'), 'version 4'],
  ['an archive', Buffer.from('PK\x03\x04'), '.npz archive'],
  ['a text file', Buffer.from('1.0 2.0 3.0 4.0'), 'not an .npy file'],
])('refuses %s', (_, file, cause) => {
  const message = refusal(() => parseNpy(file, 'a.npy'));
  expect(message).toMatch(/^a\.npy: /);
  expect(message).toContain(cause);
});

test('refuses to write data that does not fit its shape', () => {
  expect(() => formatNpy([1, 2, 3], [2, 2])).toThrow('shape (2, 2) does not describe 3 values');
  expect(() => formatNpy([1, 2, 3], [-1, -3])).toThrow(RangeError);
  expect(() => formatNpy([[1, 2]] as never)).toThrow('flat array');
});
