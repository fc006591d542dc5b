// Piecewise polynomials for the Boys function F_n(T), the integral of t^(2n) exp(-T t^2) over t from 0 to 1.
// kernels/coulomb/boys.h describes the table.
import { BANNER, type GeneratedFile } from '../output.js';

const MAX_ORDER = 20;
const ROWS_PER_UNIT = 8;
const DEGREE = 6;
const ASYMPTOTIC_ERROR = 1e-14;
// Taylor terms past this degree stay below 1e-18 within a row.
const TAYLOR_DEGREE = 9;

/** exp(-T) times the sum over k of (2T)^k / ((2n + 1)(2n + 3) ... (2n + 2k + 1)), whose terms are all positive. */
function boys(order: number, t: number): number {
  let sum = 0;
  for (let k = 0, term = 1 / (2 * order + 1); sum + term > sum; k++) {
    sum += term;
    term *= (2 * t) / (2 * order + 2 * k + 3);
  }
  return Math.exp(-t) * sum;
}

/** The whole T from which the asymptotic form, Gamma(n + 1/2) / (2 T^(n + 1/2)), has the wanted relative error. */
function asymptoticLimit(order: number): number {
  for (let t = 2 * order + 1; ; t++) {
    let asymptotic = Math.sqrt(Math.PI / t) / 2;
    for (let n = 0; n < order; n++) asymptotic *= (n + 0.5) / t;
    // What the form adds is the integral from 1 to infinity, and t^(2n) <= exp(2n (t - 1)) bounds that.
    if (Math.exp(-t) / (2 * (t - order)) < ASYMPTOTIC_ERROR * asymptotic) return t;
  }
}

/** Lowers the degree by one, with the least error on [-halfWidth, halfWidth]: subtracts a Chebyshev polynomial. */
function economise(coefficients: number[], halfWidth: number): number[] {
  const degree = coefficients.length - 1;
  const lowered = coefficients.slice(0, degree);
  let term = coefficients[degree] ?? 0;
  for (let k = 1, power = degree - 2; power >= 0; k++, power -= 2) {
    term *= (-((halfWidth / 2) ** 2) * (power + 2) * (power + 1)) / (k * (degree - k));
    lowered[power] = (lowered[power] ?? 0) - term;
  }
  return lowered;
}

/** The derivative of F_n is -F_(n+1), which gives the Taylor series in (centre - T). */
function row(order: number, centre: number): number[] {
  let polynomial: number[] = [];
  for (let k = 0, factorial = 1; k <= TAYLOR_DEGREE; factorial *= ++k) {
    polynomial.push(boys(order + k, centre) / factorial);
  }
  while (polynomial.length > DEGREE + 1) polynomial = economise(polynomial, 0.5 / ROWS_PER_UNIT);
  return [...polynomial, Math.exp(-centre)].map((value) => (value * 2) / Math.sqrt(Math.PI));
}

export function boysTables(): GeneratedFile[] {
  const limits = Array.from({ length: MAX_ORDER + 1 }, (_, order) => asymptoticLimit(order));
  const arrays = limits.flatMap((limit, order) => [
    `const BoysRow kOrder${order}[] = {`,
    ...Array.from({ length: limit * ROWS_PER_UNIT }, (_, index) => {
      return `    {${row(order, (index + 0.5) / ROWS_PER_UNIT).join(', ')}},`;
    }),
    '};',
    '',
  ]);
  const lines = [
    `// ${BANNER}`,
    '#include "kernels/coulomb/boys.h"',
    '',
    'namespace cuest {',
    '',
    `static_assert(kMaxBoysOrder == ${MAX_ORDER} && kBoysRowsPerUnit == ${ROWS_PER_UNIT} && kBoysDegree == ${DEGREE});`,
    '',
    ...arrays,
    'const BoysTable kBoysTables[] = {',
    ...limits.map((limit, order) => `    {${limit}, kOrder${order}},`),
    '};',
    '',
    '}  // namespace cuest',
    '',
  ];
  return [{ path: 'kernels/boys_table.cpp', text: lines.join('\n') }];
}
