/** Something the user gave cannot be used. The message is one sentence that names the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

const MAX_QUOTED_LENGTH = 60;

/** Users' text for a message: quoted, shortened, and with nothing that a terminal would obey. */
export function quote(text: string): string {
  const shown = text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text;
  return `"${printable(shown.replaceAll('\t', ' '))}"`;
}

/** Spells out control and invisible characters. */
export function printable(text: string): string {
  return text.replace(/\p{C}/gu, (character) => `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`);
}
