/** Words that stay in capitals inside a camelCase name. */
const ACRONYMS = new Set(['AO', 'LRC', 'VV10']);

/** NUM_AO gives numAO. A lone letter, such as L, stays as it is. */
export function camelCase(upperSnake: string): string {
  if (upperSnake.length === 1) return upperSnake;
  const [first, ...rest] = upperSnake.split('_');
  const capitalise = (word: string): string => (ACRONYMS.has(word) ? word : word[0] + word.slice(1).toLowerCase());
  return first.toLowerCase() + rest.map(capitalise).join('');
}

export const upperFirst = (name: string): string => name[0].toUpperCase() + name.slice(1);

/** cuestAOBasis_t gives AOBasis, and cuestOverlapCompute gives OverlapCompute. */
export const stemOf = (cName: string): string => cName.replace(/^cuest/, '').replace(/_t$/, '');

export const statusName = (short: string): string => `CUEST_STATUS_${short}`;
