// The package's root entry: the owned layer, the file readers, and the SCF driver with what it is built from.
export * from './bindings/owned/index.js';
export * from './scf/files/index.js';
export { type Cavity, standardCavity } from './scf/cavity.js';
export type { ScfEnergies } from './scf/hamiltonian/term.js';
export { type Method, METHODS } from './scf/methods.js';
export type { ScfProgress, ScfStep, ScfTimings } from './scf/monitor.js';
export { type BasisSource, createBasis, createCorePotentials, createGrid, nuclearCharges } from './scf/objects.js';
export type { PointCharges, ScfOptions } from './scf/options.js';
export { scf, type ScfOrbitals, type ScfResult } from './scf/scf.js';
