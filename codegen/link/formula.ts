// Parses formulas and rules, and resolves the names in them.
import jsep from 'jsep';
import { OPERATIONS } from '../../spec/evaluate.js';
import type { Comparison, Expression, Formula, Operator, Rule } from '../../spec/model.js';
import type { AttributeEntry, ParameterEntry } from '../../spec/schema.js';
import { statusName } from '../names.js';
import { SpecError, within } from '../problems.js';

/** What `name` or `name.member` means in some place of the spec, if anything. */
export type Resolver = (name: string, member?: string) => Expression | undefined;

function arraysIn(tree: Expression): string[] {
  if (tree.kind === 'argument' && tree.isArray) return [tree.name];
  if (tree.kind === 'dimension' && tree.isArray) return [tree.of];
  if (tree.kind === 'binary') return [tree.left, tree.right].flatMap(arraysIn);
  return tree.kind === 'conditional' ? [tree.test, tree.yes, tree.no].flatMap(arraysIn) : [];
}

function convert(expression: jsep.Expression, resolve: Resolver): Expression {
  const node = expression as jsep.CoreExpression;
  const part = (child: jsep.Expression): Expression => convert(child, resolve);
  const named = (...path: unknown[]): Expression => {
    const [name, member] = path.map(String);
    const found = resolve(name, member);
    if (!found) throw new SpecError(`${path.join('.')} is not known here`);
    return found;
  };
  if (node.type === 'Literal' && typeof node.value === 'number') return { kind: 'constant', value: node.value };
  if (node.type === 'Identifier') return named(node.name);
  if (node.type === 'MemberExpression') return named(node.object.name, node.property.name);
  if (node.type === 'UnaryExpression' && node.operator === '-') {
    return { kind: 'binary', operator: '-', left: { kind: 'constant', value: 0 }, right: part(node.argument) };
  }
  if (node.type === 'BinaryExpression' && node.operator in OPERATIONS) {
    return { kind: 'binary', operator: node.operator as Operator, left: part(node.left), right: part(node.right) };
  }
  if (node.type === 'ConditionalExpression') {
    return { kind: 'conditional', test: part(node.test), yes: part(node.consequent), no: part(node.alternate) };
  }
  if (node.type === 'CallExpression' && node.callee.name === 'sum' && node.arguments.length === 1) {
    const term = part(node.arguments[0]);
    const [over] = arraysIn(term);
    if (!over) throw new SpecError('sum() needs a host array');
    return { kind: 'sum', over, term };
  }
  throw new SpecError('only numbers, names, arithmetic, comparisons, ?: and sum() are allowed');
}

export function parseFormula(text: string, resolve: Resolver): Formula {
  return within(`"${text}"`, () => {
    let syntax: jsep.Expression;
    try {
      syntax = jsep(text);
    } catch (error) {
      throw new SpecError((error as Error).message);
    }
    const tree = convert(syntax, resolve);
    const [array] = arraysIn(tree);
    if (array) throw new SpecError(`the array ${array} may only stand within sum()`);
    return { text, tree };
  });
}

export function parseRules(entry: ParameterEntry | AttributeEntry, resolve: Resolver): Rule[] {
  const written = entry.rules.map(({ is, when, else: status, ours }): Rule => {
    const [operator, ...bound] = is.split(' ');
    return {
      operator: operator as Comparison,
      bound: parseFormula(bound.join(' '), resolve),
      when: when === undefined ? undefined : parseFormula(when, resolve),
      status: statusName(status),
      ours,
    };
  });
  const limit = (operator: Comparison, bound?: string): Rule[] =>
    bound === undefined
      ? []
      : [{ operator, bound: parseFormula(bound, resolve), status: statusName('UNSUPPORTED_ARGUMENT'), ours: true }];
  return [...written, ...limit('>=', entry.atLeast), ...limit('<=', entry.atMost)];
}

/** "<= MAX_ATOMS (20000) when x != 0" */
export function ruleText({ operator, bound: { text, tree }, when }: Rule): string {
  const value = tree.kind === 'constant' && Number(text) !== tree.value ? ` (${tree.value})` : '';
  return `${operator} ${text}${value}${when ? ` when ${when.text}` : ''}`;
}
