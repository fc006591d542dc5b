/** Central differences: for each multiple k of the step, the weight of f(x + k step) - f(x - k step). */
const STENCILS = {
  2: [1 / 2],
  4: [2 / 3, -1 / 12],
  6: [3 / 4, -3 / 20, 1 / 60],
} as const;

/**
 * The gradient of `f` at `point`, component by component. It takes `order` evaluations a component, and its error falls
 * as step^order. The defaults give about 1e-10 for a function that varies on the scale of a bohr.
 */
export function finiteDifference(
  f: (point: number[]) => number,
  point: ArrayLike<number>,
  { step = 2e-3, order = 4 }: { step?: number; order?: keyof typeof STENCILS } = {},
): Float64Array {
  const weights: readonly number[] = STENCILS[order];
  return Float64Array.from(point, (_, component) => {
    const at = (shift: number) => f(Array.from(point, (x, index) => (index === component ? x + shift : x)));
    return weights.reduce((sum, weight, k) => sum + weight * (at((k + 1) * step) - at(-(k + 1) * step)), 0) / step;
  });
}
