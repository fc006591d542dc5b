// The basis sets in data/basis, which scripts/make-basis-data.ts writes.
import { join } from 'node:path';
import { packageDir } from '../../bindings/paths.js';
import type { Ecp } from './basis-set.js';

const DEF2_SIZES = ['SVP', 'SV(P)', 'SVPD', 'TZVP', 'TZVPP', 'TZVPD', 'QZVP'];
const RIFIT_SIZES = [...DEF2_SIZES, 'TZVPPD', 'QZVPP', 'QZVPPD'];
const CORRELATION_CONSISTENT = ['cc-pVDZ', 'cc-pVTZ', 'cc-pVQZ', 'aug-cc-pVDZ', 'aug-cc-pVTZ'];
const JKFIT = 'def2-universal-JKFIT';

/** The basis sets that ship with the package, spelt as the Basis Set Exchange spells them. */
export const BASIS_SET_NAMES: readonly string[] = Object.freeze([
  'STO-3G',
  '6-31G',
  '6-31G*',
  '6-31G**',
  ...DEF2_SIZES.map((size) => `def2-${size}`),
  ...CORRELATION_CONSISTENT,
  JKFIT,
  ...RIFIT_SIZES.map((size) => `def2-${size}-RIFIT`),
]);

const spelt = (name: string, ...spellings: string[]): [string, string][] =>
  spellings.map((spelling) => [spelling, name]);

/** What Gaussian, Psi4, PySCF, ORCA and Molpro call the same sets. */
export const BASIS_SET_ALIASES: Readonly<Record<string, string>> = Object.fromEntries([
  ...spelt('6-31G*', '6-31G(d)', '6-31Gd', '6-31Gs'),
  ...spelt('6-31G**', '6-31G(d,p)', '6-31Gdp', '6-31Gss'),
  ...spelt('def2-SV(P)', 'def2SVPP'),
  ...CORRELATION_CONSISTENT.flatMap((name) => spelt(name, name.replace('aug-', 'a').replace('cc-p', ''))),
  ...spelt(JKFIT, 'def2-JKFIT', 'def2/JK', 'def2-SVP-JKFIT', 'def2-TZVP-JKFIT', 'def2-TZVPP-JKFIT', 'def2-QZVP-JKFIT'),
  ...RIFIT_SIZES.flatMap((size) => spelt(`def2-${size}-RIFIT`, `def2-${size}-RI`, `def2-${size}/C`)),
]);

/** A data file is a JSON array of these, one element a line. */
export type StoredElement = [
  atomicNumber: number,
  shells: [L: number, exponents: readonly number[], coefficients: readonly number[]][],
  ecp?: Ecp,
];

export const BASIS_DATA_DIR: string = join(packageDir, 'data', 'basis');

export function basisDataPath(name: string): string {
  const stem = name.toLowerCase().replaceAll('*', 's').replace(/[()]/g, '_');
  return join(BASIS_DATA_DIR, `${stem}.json`);
}
