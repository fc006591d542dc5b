// NumPy's .npy format. npyjs decodes it; this adds the checks and the orders of bytes and axes that npyjs leaves out.
import { writeFileSync } from 'node:fs';
import { dump, parse } from 'npyjs';
import { InputError, printable, quote } from './input-error.js';
import { MEBIBYTE, readBytes } from './read-bytes.js';

const MAX_NPY_BYTES = 2000 * MEBIBYTE;
/** NumPy's own limits. */
const MAX_HEADER_BYTES = 10_000;
const MAX_AXES = 64;

/** An array of any number of axes. */
export interface NpyArray {
  /** Flat and row-major. */
  readonly data: Float64Array;
  readonly shape: readonly number[];
}

interface Header {
  readonly dataOffset: number;
  /** Where the type's byte-order mark stands. */
  readonly orderOffset: number;
  readonly type: string;
  readonly shape: number[];
}

function product(shape: readonly number[]): number {
  return shape.includes(0) ? 0 : shape.reduce((size, length) => size * length, 1);
}

function readHeader(bytes: Buffer, refuse: (cause: string) => InputError): Header {
  if (bytes.toString('latin1', 0, 2) === 'PK')
    throw refuse('this is an .npz archive; unzip it and read its .npy files');
  if (bytes.length < 12 || bytes.toString('latin1', 0, 6) !== '\x93NUMPY') throw refuse('this is not an .npy file');
  const version = bytes.readUInt8(6);
  if (version < 1 || version > 3) throw refuse(`version ${version} of the .npy format is unknown`);
  const [start, length] = version === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  if (length > MAX_HEADER_BYTES || start + length > bytes.length) throw refuse('the header is cut short or damaged');
  const text = bytes.toString('latin1', start, start + length);
  if (/'descr' *: *\[/.test(text)) throw refuse('the array holds records; only real numbers can be read');
  const type = /('descr'\s*:\s*')([^']+)'/.exec(text);
  const axes = /'shape'\s*:\s*\(((?: *\d{1,15}L?,)*(?: *\d{1,15}L?)? *)\)/.exec(text)?.[1];
  const shape = axes?.match(/\d+/g)?.map(Number) ?? [];
  if (!type || axes === undefined || shape.length > MAX_AXES || !/'fortran_order'\s*:\s*(True|False)/.test(text)) {
    throw refuse('the header is damaged');
  }
  const [, key, descr] = type;
  if (!/^(?:\|[biu]1|[<>](?:[iu][1248]|f[248]))$/.test(descr)) {
    throw refuse(`the array holds values of type ${quote(descr)}; only real numbers can be read`);
  }
  return { dataOffset: start + length, orderOffset: start + type.index + key.length, type: descr, shape };
}

function columnMajorToRowMajor(data: Float64Array, shape: readonly number[]): Float64Array {
  return data.map((_, index) => {
    let [rest, source] = [index, 0];
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      const length = shape[axis];
      source = source * length + (rest % length);
      rest = Math.floor(rest / length);
    }
    return data[source];
  });
}

/**
 * The array in the bytes of an .npy file, of any real type, byte order and axis order.
 * @param name What error messages call the bytes.
 * @throws InputError with the cause.
 */
export function parseNpy(bytes: Uint8Array, name = '.npy data'): NpyArray {
  const refuse = (cause: string): InputError => new InputError(`${printable(name)}: ${cause}`);
  const copy = new Uint8Array(bytes).buffer;
  const file = Buffer.from(copy);
  const { dataOffset, orderOffset, type, shape } = readHeader(file, refuse);
  const width = Number(type.slice(2));
  const [expected, found] = [product(shape) * width, file.length - dataOffset];
  if (found !== expected) {
    throw refuse(`the shape (${shape.join(', ')}) needs ${expected} bytes of data, but there are ${found}`);
  }
  if (dataOffset % width !== 0) throw refuse('the header is not padded as the format requires');
  if (type.startsWith('>')) {
    file.write('<', orderOffset);
    for (let offset = dataOffset; offset < file.length; offset += width)
      file.subarray(offset, offset + width).reverse();
  }
  const decoded = parse(copy);
  const values = decoded.data as unknown as ArrayLike<number | bigint | boolean>;
  const toDouble = (value: number | bigint | boolean): number => {
    if (typeof value === 'bigint' && BigInt(Number(value)) !== value) {
      throw refuse(`the integer ${value} has no exact floating-point value`);
    }
    return Number(value);
  };
  // A copy either way, so that `data.buffer` holds nothing but the data.
  const data = values instanceof Float64Array ? values.slice() : Float64Array.from(values, toDouble);
  return { data: decoded.fortranOrder ? columnMajorToRowMajor(data, shape) : data, shape };
}

/**
 * The array in an .npy file, as row-major doubles.
 * @throws InputError with the file and the cause.
 */
export function readNpy(path: string): NpyArray {
  return parseNpy(readBytes(path, MAX_NPY_BYTES), path);
}

/** The bytes of an .npy file of doubles. `data` is row-major; without `shape` it has one axis. */
export function formatNpy(data: ArrayLike<number>, shape: readonly number[] = [data.length]): Uint8Array {
  const values = data instanceof Float64Array ? data : Float64Array.from(data, checkNumber);
  const isShape = shape.length <= MAX_AXES && shape.every((length) => Number.isSafeInteger(length) && length >= 0);
  if (!isShape || product(shape) !== data.length) {
    throw new RangeError(`shape (${shape.join(', ')}) does not describe ${data.length} values`);
  }
  return new Uint8Array(dump(values, [...shape]));
}

function checkNumber(value: unknown): number {
  if (typeof value !== 'number') throw new TypeError('data must be a flat array of numbers');
  return value;
}

/** Writes an .npy file of doubles. `data` is row-major; without `shape` it has one axis. */
export function writeNpy(path: string, data: ArrayLike<number>, shape?: readonly number[]): void {
  writeFileSync(path, formatNpy(data, shape));
}
