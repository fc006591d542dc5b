// The readers' share of the package's public names.
export { elementBasis, normalizedCoefficients } from '../basis/basis-set.js';
export type { BasisSet, Ecp, EcpShell, ElementBasis, Shell } from '../basis/basis-set.js';
export { BASIS_SET_NAMES } from '../basis/catalog.js';
export { loadBasis } from '../basis/load.js';
export { atomicNumberOf, elementSymbol } from '../elements.js';
export { parseGaussianBasis, readGaussianBasis } from './gaussian.js';
export { InputError } from './input-error.js';
export { ANGSTROM_PER_BOHR, type Molecule } from './molecule.js';
export { formatNpy, type NpyArray, parseNpy, readNpy, writeNpy } from './npy.js';
export { parseXyz, readXyz } from './xyz.js';
