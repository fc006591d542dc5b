import type { Expression, Formula, Operator } from './model.js';

/** The values of one call. `index` is given for an array. */
export interface Scope {
  argument(name: string, index?: number): number;
  dimension(of: string, name: string, index?: number): number;
  length(array: string): number;
  attribute?(shortName: string): number;
}

export const OPERATIONS: Record<Operator, (left: number, right: number) => number | boolean> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '&&': (left, right) => left !== 0 && right !== 0,
  '||': (left, right) => left !== 0 || right !== 0,
};

export function evaluate(tree: Expression, scope: Scope, index?: number): number {
  const valueOf = (part: Expression): number => evaluate(part, scope, index);
  switch (tree.kind) {
    case 'constant':
      return tree.value;
    case 'argument':
      return scope.argument(tree.name, tree.isArray ? index : undefined);
    case 'attribute':
      return scope.attribute?.(tree.name) ?? NaN;
    case 'dimension':
      return scope.dimension(tree.of, tree.name, tree.isArray ? index : undefined);
    case 'lookup':
      // The library refuses a value that is no member before it looks at an array.
      return tree.values[scope.argument(tree.of)] ?? 0;
    case 'binary':
      return Number(OPERATIONS[tree.operator](valueOf(tree.left), valueOf(tree.right)));
    case 'conditional':
      return valueOf(tree.test) !== 0 ? valueOf(tree.yes) : valueOf(tree.no);
    case 'sum': {
      const length = scope.length(tree.over);
      let sum = 0;
      for (let element = 0; element < length; element++) sum += evaluate(tree.term, scope, element);
      return sum;
    }
  }
}

export const elementCount = (shape: readonly Formula[], scope: Scope): number =>
  shape.reduce((count, { tree }) => count * evaluate(tree, scope), 1);

export const shapeText = (shape: readonly Formula[]): string => shape.map(({ text }) => text).join(' x ');
