import { existsSync, readFileSync } from 'node:fs';
import { readGaussianBasis } from '../files/gaussian.js';
import { findName, resolveName } from '../files/names.js';
import type { BasisSet, ElementBasis } from './basis-set.js';
import { BASIS_SET_ALIASES, BASIS_SET_NAMES, basisDataPath, type StoredElement } from './catalog.js';

function readShippedBasis(name: string): BasisSet {
  const stored = JSON.parse(readFileSync(basisDataPath(name), 'utf8')) as StoredElement[];
  const elements = new Map<number, ElementBasis>();
  for (const [atomicNumber, rows, ecp] of stored) {
    const shells = rows.map(([L, exponents, coefficients]) => ({ L, exponents, coefficients }));
    elements.set(atomicNumber, { shells, ...(ecp && { ecp }) });
  }
  return { name, cartesian: false, elements };
}

/**
 * A basis set that ships with the package, by any usual spelling of its name, or a file in Gaussian's format.
 * @throws InputError that suggests the nearest name, or says what is wrong with the file.
 */
export function loadBasis(nameOrPath: string): BasisSet {
  // File names spell def2-SV(P) as def2-sv_p_, which without its underscores would be another set.
  const spelling = nameOrPath.replace(/_st_/gi, '*').replace(/(?<=sv)_p_/i, '(P)');
  const isShipped = findName(spelling, BASIS_SET_NAMES, BASIS_SET_ALIASES) !== undefined;
  if (!isShipped && (/[./]/.test(nameOrPath) || existsSync(nameOrPath))) return readGaussianBasis(nameOrPath);
  return readShippedBasis(resolveName('basis set', spelling, BASIS_SET_NAMES, BASIS_SET_ALIASES));
}
