// The statuses that follow from a function's parameters. emitters/entry-points.ts emits the matching checks.
import { enumOf } from '../../spec/lookup.js';
import type { Parameter, Refusal, Rule } from '../../spec/model.js';
import { statusName } from '../names.js';
import { ruleText } from './formula.js';
import type { Types } from './types.js';

const documented = (status: string, when: string): Refusal => ({ status, when, ours: false });
const ours = (status: string, when: string): Refusal => ({ status: statusName(status), when, ours: true });
const INVALID_TYPE = statusName('INVALID_TYPE');

function valueRefusals(subject: string, type: string, rules: readonly Rule[]): Refusal[] {
  return [
    ...(type === 'double' ? [ours('INVALID_ARGUMENT', `${subject} is not finite`)] : []),
    ...rules.map((rule) => ({ status: rule.status, when: `${subject} is not ${ruleText(rule)}`, ours: rule.ours })),
  ];
}

function attributeRefusals(type: string | undefined, types: Types): Refusal[] {
  const handle = types.handles.find(({ name, family }) => name === type && family === 'parameters');
  return (handle?.attributes ?? []).flatMap(({ shortName, type, rules }) => [
    ...(enumOf(types, type)
      ? [documented(statusName('INVALID_ARGUMENT'), `${shortName} is no member of its enum`)]
      : []),
    ...valueRefusals(shortName, type, rules),
  ]);
}

/** `dependents` are the handle types whose objects need others alive. */
export function refusalsOf(parameter: Parameter, types: Types, dependents: ReadonlySet<string>): Refusal[] {
  const { name, ifNull } = parameter;
  const refusals = ifNull ? [documented(ifNull, `${name} is null`)] : [];
  if (parameter.ignored) return refusals;
  switch (parameter.kind) {
    case 'scalar':
      return valueRefusals(name, parameter.type, parameter.rules);
    case 'enum':
      return [documented(parameter.ifNoMember, `${name} is no member of its enum`)];
    case 'handle':
      refusals.push(
        documented(INVALID_TYPE, `${name} is of another type`),
        ours('INVALID_TYPE', `${name} is destroyed`),
      );
      if (parameter.lifetime === 'destroyed') return refusals;
      if (dependents.has(parameter.type ?? '')) {
        refusals.push(ours('INVALID_PLAN', `an object that ${name} needs is destroyed`));
      }
      return [...refusals, ...attributeRefusals(parameter.type, types)];
    case 'handleArray':
      return [
        ...refusals,
        documented(statusName('NULL_POINTER'), `an element of ${name} is null`),
        documented(INVALID_TYPE, `an element of ${name} is of another type`),
      ];
    case 'array':
      if (parameter.direction === 'out') return [...refusals, ours('EXCEPTION', `${name} overflows`)];
      if (parameter.type === 'double') refusals.push(ours('UNSUPPORTED_ARGUMENT', `${name} goes beyond MAX_MAGNITUDE`));
      return [...refusals, ...valueRefusals(`an element of ${name}`, parameter.type, parameter.rules)];
    case 'workspace':
      return [...refusals, ours('INVALID_SIZE', `${name} is too small`)];
    default:
      return refusals;
  }
}
