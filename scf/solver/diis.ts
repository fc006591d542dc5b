import { type Blocks, combine, dot, Matrix } from '../matrix.js';

export const DIIS_DEPTH = 12;

/** Eigenvalues of the scaled error overlaps below this are rounding noise. */
const SMALLEST_EIGENVALUE = 1e-13;

/** Pulay's extrapolation: the mixture of the latest values whose errors cancel best. */
export class Diis {
  private readonly history: { value: Blocks; error: Blocks; overlaps: number[] }[] = [];

  /** Records a value with its error, which is not zero, and returns the extrapolation of both. */
  extrapolate(value: Blocks, error: Blocks): { value: Blocks; error: Blocks } {
    const { history } = this;
    if (history.length === DIIS_DEPTH) {
      history.shift();
      for (const { overlaps } of history) overlaps.shift();
    }
    history.push({ value, error, overlaps: [...history.map((entry) => dot(entry.error, error)), dot(error, error)] });
    const weights = this.weights();
    const mixture = (part: 'value' | 'error'): Blocks =>
      combine(
        weights,
        history.map((entry) => entry[part]),
      );
    return { value: mixture('value'), error: mixture('error') };
  }

  /** B^-1 (1, ..., 1), normalised to sum 1. B gets a unit diagonal first, since errors span many decades. */
  private weights(): Float64Array {
    const { history } = this;
    const count = history.length;
    const scales = Matrix.from(1, count, (_, i) => history[i].overlaps[i] ** -0.5);
    const { values, vectors } = Matrix.from(
      count,
      count,
      (i, j) => history[Math.max(i, j)].overlaps[Math.min(i, j)] * scales.data[i] * scales.data[j],
    ).eigen();
    const weights = scales
      .timesTransposed(vectors)
      .map((value, _, k) => value / Math.max(values[k], SMALLEST_EIGENVALUE))
      .times(vectors)
      .data.map((value, i) => value * scales.data[i]);
    const sum = weights.reduce((a, b) => a + b);
    return weights.map((weight) => weight / sum);
  }
}
