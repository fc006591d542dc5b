// Numbers as programs write them and as they arrive when pasted from a paper.

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻';
const FULL_WIDTH_OFFSET = 0xfee0;

function toAscii(text: string): string {
  return text
    .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
    .replace(/[\u2010-\u2014\u2212\ufe63]/g, '-')
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(
      /[⁰¹²³⁴-⁹⁺⁻]+/g,
      (raised) => `^${raised.replace(/./g, (c) => '0123456789+-'.charAt(SUPERSCRIPTS.indexOf(c)))}`,
    )
    .replace(/[×·⋅]/g, '*');
}

/** A line with single spaces, ASCII signs, and each number in one piece and apart from the next. */
export function tidyNumbers(text: string): string {
  return (
    (/[^\t -~]/.test(text) ? toAscii(text) : text)
      .replace(/\s+/g, ' ')
      // 1.5 x 10^-3, also when pasting has flattened the superscript to 1.5 x 10-3
      .replace(/(?<=[\d.]) ?[x*] ?10(?:\^|\*\*|(?=[+-]))([+-]?\d+)/gi, 'e$1')
      // 1.5 E-03
      .replace(/(?<=\d) (?=[de][+-]\d)/gi, '')
      // -10.25-11.5, from fixed columns that ran together
      .replace(/(?<=\d)-(?=\d*\.\d)/g, ' -')
      .trim()
  );
}

// The exponent follows E, Fortran's D or Q, or Mathematica's *^. Fortran drops the letter before three digits.
const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:(?:[deq]|\*\^)([+-]?\d+)|(?=[+-])(?<=\.\d+)([+-][1-3]\d\d))?$/i;

export function isNumber(field: string): boolean {
  return NUMBER.test(field);
}

/** The value of a field that is one finite number from end to end; otherwise undefined. */
export function parseNumber(field: string | undefined): number | undefined {
  const match = NUMBER.exec(field ?? '');
  if (match === null) return undefined;
  // Adding 0 makes "-0.000" equal to "0.000" in every comparison.
  const value = Number(`${match[1]}e${match[2] ?? match[3] ?? '0'}`) + 0;
  return Number.isFinite(value) ? value : undefined;
}

/** The value of a field that is a whole number from 0 up, such as "3" or "3.0"; otherwise undefined. */
export function parseCount(field: string | undefined): number | undefined {
  return /^\+?\d{1,15}(\.0*)?$/.test(field ?? '') ? Number(field) : undefined;
}
