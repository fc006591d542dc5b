// Ground-state electron configurations of the neutral atoms.
import { elementSymbol } from './elements.js';

export interface Subshell {
  readonly n: number;
  readonly L: number;
  readonly electrons: number;
}

const LETTERS = 'spdf';
const FILLING_ORDER = '1s 2s 2p 3s 3p 4s 3d 4p 5s 4d 5p 6s 4f 5d 6p 7s 5f 6d 7p'.split(' ');
const NOBLE_GASES = [2, 10, 18, 36, 54, 86, 118];

/** Atoms that break the filling order, with the subshells that differ from it. */
const EXCEPTIONS: Readonly<Partial<Record<string, Readonly<Partial<Record<string, number>>>>>> = {
  Cr: { '4s': 1, '3d': 5 },
  Cu: { '4s': 1, '3d': 10 },
  Nb: { '5s': 1, '4d': 4 },
  Mo: { '5s': 1, '4d': 5 },
  Ru: { '5s': 1, '4d': 7 },
  Rh: { '5s': 1, '4d': 8 },
  Pd: { '5s': 0, '4d': 10 },
  Ag: { '5s': 1, '4d': 10 },
  La: { '4f': 0, '5d': 1 },
  Ce: { '4f': 1, '5d': 1 },
  Gd: { '4f': 7, '5d': 1 },
  Pt: { '6s': 1, '5d': 9 },
  Au: { '6s': 1, '5d': 10 },
  Ac: { '5f': 0, '6d': 1 },
  Th: { '5f': 0, '6d': 2 },
  Pa: { '5f': 2, '6d': 1 },
  U: { '5f': 3, '6d': 1 },
  Np: { '5f': 4, '6d': 1 },
  Cm: { '5f': 7, '6d': 1 },
  Lr: { '6d': 0, '7p': 1 },
};

/** The row of the periodic table, from 1. */
export function period(atomicNumber: number): number {
  return 1 + NOBLE_GASES.findIndex((last) => atomicNumber <= last);
}

/** True for the d and f blocks, Zn's group aside: the elements whose compounds have states close in energy. */
export function isTransitionMetal(atomicNumber: number): boolean {
  const row = period(atomicNumber);
  return row >= 4 && atomicNumber > NOBLE_GASES[row - 2] + 2 && atomicNumber < NOBLE_GASES[row - 1] - 6;
}

/** The occupied subshells, ordered by n and then by L. */
function groundState(atomicNumber: number): Subshell[] {
  const exceptions = EXCEPTIONS[elementSymbol(atomicNumber)];
  let left = atomicNumber;
  return FILLING_ORDER.map((name) => {
    const L = LETTERS.indexOf(name.charAt(1));
    const regular = Math.min(left, 4 * L + 2);
    left -= regular;
    return { n: Number(name.charAt(0)), L, electrons: exceptions?.[name] ?? regular };
  })
    .filter(({ electrons }) => electrons > 0)
    .sort((a, b) => a.n - b.n || a.L - b.L);
}

/** Takes `count` electrons from the subshells, starting with the first. */
function withoutFirst(subshells: readonly Subshell[], count: number): Subshell[] {
  let left = count;
  return subshells
    .map((subshell) => {
      const taken = Math.min(left, subshell.electrons);
      left -= taken;
      return { ...subshell, electrons: subshell.electrons - taken };
    })
    .filter(({ electrons }) => electrons > 0);
}

/**
 * The subshells that an atom's orbitals must hold, ordered by n and then by L.
 * @param coreElectrons Replaced by a core potential: a noble gas's shells or else the innermost ones.
 * @param charge Electrons to take from the outermost subshells; it may be a fraction.
 */
export function valenceConfiguration(atomicNumber: number, coreElectrons: number, charge = 0): Subshell[] {
  const all = groundState(atomicNumber);
  const nobleCore = NOBLE_GASES.includes(coreElectrons) ? groundState(coreElectrons) : undefined;
  const valence = nobleCore
    ? all.filter(({ n, L }) => !nobleCore.some((core) => core.n === n && core.L === L))
    : withoutFirst(all, coreElectrons);
  // A metal ionises from its outer s shell, then from d and f, and never from the closed shells between them.
  const filledAt = ({ n, L }: Subshell): number =>
    L === 0 && n === period(atomicNumber) ? Infinity : FILLING_ORDER.indexOf(`${n}${LETTERS.charAt(L)}`);
  return withoutFirst(
    valence.sort((a, b) => filledAt(b) - filledAt(a)),
    charge,
  ).sort((a, b) => a.n - b.n || a.L - b.L);
}
