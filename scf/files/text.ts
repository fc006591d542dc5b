// From the bytes of a file to numbered lines, for every text format.
import { gunzipSync } from 'node:zlib';
import { InputError, printable } from './input-error.js';
import { MEBIBYTE, readBytes, tooLarge } from './read-bytes.js';

const MAX_TEXT_BYTES = 64 * MEBIBYTE;
const MAX_LINE_LENGTH = 1_000_000;

function decompress(bytes: Buffer, path: string): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_TEXT_BYTES });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(path, MAX_TEXT_BYTES);
    throw new InputError(`${printable(path)}: the gzip data is damaged`, { cause: error });
  }
}

/** Our formats are mostly ASCII, so UTF-16 without a byte-order mark shows in where its zero bytes stand. */
function unicodeEncoding(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 4);
  if (/^(\xff\xfe|[^\0]\0)/.test(start)) return 'utf-16le';
  if (/^(\xfe\xff|\0[^\0])/.test(start)) return 'utf-16be';
  return 'utf-8';
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  let text = '';
  for (let offset = 0; offset + 4 <= bytes.length; offset += 4) {
    const code = littleEndian ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset);
    text += code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  }
  return text;
}

function decode(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return decodeUtf32(bytes, start === 'fffe0000');
  const encoding = unicodeEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    // A legacy code page. A wrong guess can only garble a comment: elsewhere its letters are refused.
    // Some releases of Node decode this one as Latin-1, which lacks the en dash that stands for a minus.
    return new TextDecoder('windows-1252').decode(bytes).replaceAll('\x96', '\u2013');
  }
}

/** The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, gzipped or not. */
export function readText(path: string): string {
  const text = decode(decompress(readBytes(path, MAX_TEXT_BYTES), path));
  if (text.includes('\0')) throw new InputError(`${printable(path)}: this is not a text file`);
  return text;
}

export interface Line {
  /** Counted from 1. */
  readonly number: number;
  /** As written, without outer white space. */
  readonly text: string;
  /** Empty for a blank line or a comment. */
  readonly fields: readonly string[];
}

/** Walks through a text one line at a time, and words errors as `file:line: cause`. */
export class LineReader {
  readonly #text: string;
  readonly #name: string;
  readonly #split: (text: string) => string[];
  // CR CR LF is what a second conversion to Windows line ends leaves.
  readonly #lineEnd = /\r{0,2}\n|[\r\v\u2028\u2029]/g;
  #offset = 0;
  #number = 0;
  #ahead: Line | undefined;

  constructor(text: string, name: string, split: (text: string) => string[]) {
    // DOS programs end a file with Ctrl-Z.
    this.#text = text.endsWith('\x1a') ? text.slice(0, -1) : text;
    this.#name = printable(name);
    this.#split = split;
  }

  /** The next line, blank or not. */
  nextRaw(): Line | undefined {
    const ahead = this.#ahead;
    this.#ahead = undefined;
    if (ahead !== undefined || this.#offset >= this.#text.length) return ahead;
    const start = this.#offset;
    const end = this.#lineEnd.exec(this.#text)?.index;
    this.#offset = end === undefined ? this.#text.length : this.#lineEnd.lastIndex;
    this.#number++;
    const text = this.#text.slice(start, end).trim();
    if (text.length > MAX_LINE_LENGTH) {
      throw this.error(undefined, `the line is longer than the limit of ${MAX_LINE_LENGTH} characters`);
    }
    return { number: this.#number, text, fields: text === '' ? [] : this.#split(text) };
  }

  /** The next line that has fields. */
  next(): Line | undefined {
    let line = this.nextRaw();
    while (line?.fields.length === 0) line = this.nextRaw();
    return line;
  }

  /** The line that `next` will return. */
  peek(): Line | undefined {
    return (this.#ahead = this.next());
  }

  putBack(line: Line): void {
    this.#ahead = line;
  }

  /** `message` placed at `line`, or without one at the last line read. */
  locate(line: Line | undefined, message: string): string {
    return `${this.#name}:${line?.number ?? Math.max(this.#number, 1)}: ${message}`;
  }

  error(line: Line | undefined, message: string): InputError {
    return new InputError(this.locate(line, message));
  }
}
