import { InputError, quote } from './input-error.js';

/** A name without what people vary freely: case, spaces, hyphens of any kind and underscores. */
function foldName(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\p{Pd}\u2212]/gu, '')
    .replaceAll('ω', 'w');
}

/** Edits that turn one string into the other; swapping two neighbours counts as one. */
function editDistance(from: string, to: string): number {
  const width = to.length + 1;
  const table = new Uint32Array((from.length + 1) * width);
  const at = (i: number, j: number): number => table[i * width + j];
  for (let i = 0; i <= from.length; i++) {
    for (let j = 0; j <= to.length; j++) {
      let best = i + j;
      if (i > 0 && j > 0) {
        best = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(from[i - 1] !== to[j - 1]));
      }
      if (i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1]) {
        best = Math.min(best, at(i - 2, j - 2) + 1);
      }
      table[i * width + j] = best;
    }
  }
  return at(from.length, to.length);
}

const MAX_COMPARED_LENGTH = 100;

/** The candidate most like `name`, the earliest of equals; undefined if there are none. */
export function nearestName(name: string, candidates: readonly string[]): string | undefined {
  const folded = foldName(name.slice(0, MAX_COMPARED_LENGTH));
  const distances = candidates.map((candidate) => editDistance(folded, foldName(candidate)));
  return candidates[distances.indexOf(Math.min(...distances))];
}

/** The one of `names` that `name` spells, in any case and with any hyphens, or that an alias of it means. */
export function findName<Name extends string>(
  name: string,
  names: readonly Name[],
  aliases: Readonly<Record<string, Name>> = {},
): Name | undefined {
  const folded = foldName(name);
  const matches = (spelling: string): boolean => foldName(spelling) === folded;
  return names.find(matches) ?? Object.entries(aliases).find(([alias]) => matches(alias))?.[1];
}

/**
 * As `findName`, but an unknown name throws an InputError that suggests the nearest.
 * @param kind What the names are, for the message: "method", "basis set".
 */
export function resolveName<Name extends string>(
  kind: string,
  name: string,
  names: readonly Name[],
  aliases: Readonly<Record<string, Name>> = {},
): Name {
  const known = findName(name, names, aliases);
  if (known !== undefined) return known;
  const nearest = nearestName(name, [...names, ...Object.keys(aliases)]);
  const suggestion = nearest === undefined ? '' : `; did you mean ${aliases[nearest] ?? nearest}?`;
  throw new InputError(`unknown ${kind} ${quote(name)}${suggestion}`);
}
