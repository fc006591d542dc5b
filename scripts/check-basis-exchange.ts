// Holds the Gaussian reader against every orbital set of the Basis Set Exchange:
//   python test/oracle/basis_exchange.py | npx tsx scripts/check-basis-exchange.ts
import { createInterface } from 'node:readline';
import { type EcpShell, type ElementBasis, InputError, parseGaussianBasis, type Shell } from '../scf/files/index.js';

type Contraction = [L: number, terms: number[][]];
type Element = [atomicNumber: number, shells: Contraction[], potentials: Contraction[], coreElectrons: number];

/** The same text for the same functions: the Exchange's writer sorts shells and terms, and drops zero terms. */
function fingerprint([atomicNumber, shells, potentials, coreElectrons]: Element): string {
  const describe = ([L, terms]: Contraction): string =>
    `${L}: ${terms
      .filter(([, coefficient]) => coefficient !== 0)
      .map(String)
      .sort()
      .join(' ')}`;
  return JSON.stringify([atomicNumber, shells.map(describe).sort(), potentials.map(describe).sort(), coreElectrons]);
}

function toContraction(shell: Shell | EcpShell): Contraction {
  const power = (k: number): number[] => ('radialPowers' in shell ? [shell.radialPowers[k]] : []);
  return [shell.L, shell.exponents.map((exponent, k) => [exponent, shell.coefficients[k], ...power(k)])];
}

function toElement([atomicNumber, { shells, ecp }]: [number, ElementBasis]): Element {
  const potentials = ecp === undefined ? [] : [...ecp.shells, ecp.topShell];
  return [atomicNumber, shells.map(toContraction), potentials.map(toContraction), ecp?.numElectrons ?? 0];
}

const tally = { equal: 0, refused: 0, misread: 0 };
for await (const line of createInterface({ input: process.stdin })) {
  const { name, text, elements } = JSON.parse(line) as { name: string; text: string; elements: Element[] };
  try {
    const read = new Set([...parseGaussianBasis(text, name).elements].map(toElement).map(fingerprint));
    const wrong = elements.filter((element) => !read.has(fingerprint(element))).map(([atomicNumber]) => atomicNumber);
    const isEqual = wrong.length === 0 && read.size === elements.length;
    tally[isEqual ? 'equal' : 'misread']++;
    if (!isEqual) console.log(`misread ${name}: elements ${wrong.join(', ')}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    tally.refused++;
    console.log(`refused ${error.message}`);
  }
}
console.log(tally);
process.exitCode = tally.misread === 0 && tally.equal > 0 ? 0 : 1;
