// The cases that follow from what the spec says of each parameter.
import { evaluate, OPERATIONS, type Scope } from '../../spec/evaluate.js';
import { enumOf } from '../../spec/lookup.js';
import type * as model from '../../spec/model.js';
import { api } from '../../generated/ts/api.js';
import { attributeNamed } from '../attributes.js';
import { type Case, Fault } from '../case.js';
import { type Arguments, type Made, scopeOf, Settings, type Sizes } from '../frame.js';
import { enumNamed, functionNamed, functionThat, typeNamed } from '../model.js';
import type { Session } from '../session.js';
import { validArguments, validTypeOf, withoutExchange } from '../valid-arguments.js';
import { holds, ours, refusal, refuses } from './forms.js';

/** Beyond the tags and attributes of every type. */
export const UNKNOWN_NUMBER = 1000;

const OPPOSITES = { '<': '>=', '<=': '>', '>': '<=', '>=': '<', '==': '!=', '!=': '==' };

function nonMembers(type: string): number[] {
  const { role, members } = enumNamed(type);
  return [-1, role === 'value' ? Math.max(...members.map(({ value }) => value)) + 1 : UNKNOWN_NUMBER];
}

/** The nearest values that break a rule: for a strict bound on a double, the bound itself and one beyond it. */
function violations({ operator, bound }: model.Rule, type: string, scope: Scope): number[] {
  const limit = evaluate(bound.tree, scope);
  const step = type === 'double' ? Math.abs(limit) / 2 || 1e-3 : 1;
  const beyond = operator.startsWith('>') ? limit - step : limit + step;
  if (operator.endsWith('=')) return [operator === '!=' ? limit : beyond];
  return type === 'double' ? [limit, beyond] : [limit];
}

/** Something that has rules: a scalar, the last element of an array, or an attribute. */
interface Subject {
  label: string;
  type: string;
  rules: readonly model.Rule[];
  scope(session: Session): Scope;
  /** The changes that give it this value, and meet the rule's condition if it has one. */
  set(session: Session, value: number, rule?: model.Rule): Arguments;
}

function valueCases(name: string, { label, type, rules, scope, set }: Subject): Case[] {
  const cases = rules.map((rule) => {
    const condition = rule.when ? ` and ${rule.when.text}` : '';
    const when = `${label} ${OPPOSITES[rule.operator]} ${rule.bound.text}${condition}`;
    const each = refusal(name, when, rule.status, (session) => {
      const bounds = scope(session);
      for (const value of violations(rule, type, bounds)) {
        // A value that breaks several rules may get the status of any.
        const broken = rules.filter(
          ({ operator, bound }) => !OPERATIONS[operator](value, evaluate(bound.tree, bounds)),
        );
        session.refuse(name, set(session, value, rule), [...new Set(broken.map(({ status }) => status))]);
      }
    });
    return ours(each, rule.ours);
  });
  const notFinite = (type === 'double' ? [NaN, Infinity] : []).map((value) =>
    ours(refuses(name, `${label} is ${value}`, 'INVALID_ARGUMENT', (session) => set(session, value))),
  );
  return [...cases, ...notFinite];
}

/** The setting that makes a rule's condition true. */
function meeting({ tree, text }: model.Formula, type: model.HandleType, scope: Scope): Settings['values'] {
  if (tree.kind !== 'binary' || tree.left.kind !== 'attribute') throw new Error(`no case can meet "${text}"`);
  const bound = evaluate(tree.right, scope);
  const value = [bound, bound + 1, bound - 1].find((each) => OPERATIONS[tree.operator](each, bound)) as number;
  return { [attributeNamed(type, tree.left.name).shortName]: value };
}

function settingCases(name: string, { name: keyword, type: typeName }: model.HandleParameter): Case[] {
  const type = typeNamed(typeName as string);
  const defaults: Scope = { ...scopeOf({}), attribute: (each) => attributeNamed(type, each).default as number };
  return type.attributes.flatMap(({ shortName, type: valueType, rules }) => {
    const set: Subject['set'] = (_, value, rule) => ({
      [keyword]: new Settings({ ...(rule?.when && meeting(rule.when, type, defaults)), [shortName]: value }),
    });
    const outsiders = enumOf(api, valueType) ? nonMembers(valueType) : [];
    return [
      ...outsiders.map((value) => refuses(name, `${shortName} is ${value}`, 'INVALID_ARGUMENT', (s) => set(s, value))),
      ...valueCases(name, { label: shortName, type: valueType, rules, scope: () => defaults, set }),
    ];
  });
}

/** A live handle of the same family, but another type. It is new, since a careless Destroy would take it. */
function ofAnotherType(session: Session, typeName: string): Made {
  const [first, second] =
    typeNamed(typeName).family === 'parameters'
      ? ['cuestAOShellParameters_t', 'cuestAOBasisParameters_t']
      : ['cuestAOShell_t', 'cuestAtomGrid_t'];
  return session.create(typeName === first ? second : first);
}

function destroyed(session: Session, typeName: string): Made {
  return session.once(`destroyed ${typeName}`, () => {
    const made = session.create(typeName);
    session.destroy(made);
    return made;
  });
}

/** The last of the handles that an object of this type needs alive. */
function parentOf(typeName: string): model.HandleParameter | undefined {
  const { parameters } = functionNamed(functionThat('creates', typeNamed(typeName)).name);
  return parameters.filter((each) => each.kind === 'handle').findLast(({ lifetime }) => lifetime === 'retained');
}

function orphaned(session: Session, typeName: string, parent: model.HandleParameter): Made {
  return session.once(`orphaned ${typeName}`, () => {
    const needed = session.create(validTypeOf(parent));
    const made = session.create(typeName, { [parent.name]: needed });
    session.destroy(needed);
    return made;
  });
}

function handleCases(name: string, parameter: model.HandleParameter): Case[] {
  const type = validTypeOf(parameter);
  const given = (when: string, status: string, make: (session: Session) => Made): Case =>
    refuses(name, `${parameter.name} ${when}`, status, (session) => ({ [parameter.name]: make(session) }));
  const cases = [
    given('is of another type', 'INVALID_TYPE', (session) => ofAnotherType(session, type)),
    ours(given('is destroyed', 'INVALID_TYPE', (session) => destroyed(session, type))),
  ];
  if (parameter.lifetime === 'destroyed' || parameter.selectedBy) return cases;
  if (parameter.family === 'parameters') return [...cases, ...settingCases(name, parameter)];
  const parent = parentOf(type);
  if (!parent) return cases;
  return [...cases, ours(given(`has lost its ${parent.name}`, 'INVALID_PLAN', (s) => orphaned(s, type, parent)))];
}

function workspaceCases({ name, query }: model.ApiFunction, { name: keyword }: model.WorkspaceParameter): Case[] {
  function queried(session: Session): Sizes {
    const [host, device] = session.call(query as string).numbers(`${keyword}Descriptor`);
    return { host, device };
  }
  const empty = { [keyword]: { host: 0, device: 0 } };
  return [
    holds(name, `takes a ${keyword} that is aligned to just 8 bytes`, (session) => {
      session.call(name, { [keyword]: { ...queried(session), skew: 8 } });
    }),
    refusal(name, `${keyword} is empty, unless the query asks for nothing`, 'INVALID_SIZE', (session, status) => {
      const { host, device } = queried(session);
      if (host + device === 0) session.call(name, empty);
      else session.refuse(name, empty, [status]);
    }),
  ].map((each) => ours(each));
}

function badValueCases(callable: model.ApiFunction, parameter: model.Parameter): Case[] {
  const { name } = callable;
  const valid = (session: Session): Arguments => validArguments(session, callable, {});
  const scope = (session: Session): Scope => scopeOf(valid(session));
  const withLast = (session: Session, last: number | Made | null): Arguments => ({
    [parameter.name]: [...(valid(session)[parameter.name] as number[]).slice(0, -1), last] as number[],
  });
  const element = `an element of ${parameter.name}`;
  switch (parameter.kind) {
    case 'scalar':
      return valueCases(name, { ...parameter, label: parameter.name, scope, set: (_, v) => ({ [parameter.name]: v }) });
    case 'array':
      if (parameter.direction === 'out') return [];
      return valueCases(name, { ...parameter, label: element, scope, set: withLast });
    case 'enum':
      return nonMembers(parameter.type).map((value) =>
        refuses(name, `${parameter.name} is ${value}`, parameter.ifNoMember, () => ({ [parameter.name]: value })),
      );
    case 'handle':
      return handleCases(name, parameter);
    case 'handleArray':
      return [
        refuses(name, `${element} is null`, 'NULL_POINTER', (session) => withLast(session, null)),
        refuses(name, `${element} is of another type`, 'INVALID_TYPE', (session) =>
          withLast(session, ofAnotherType(session, parameter.type)),
        ),
      ];
    case 'workspace':
      return workspaceCases(callable, parameter);
    default:
      return [];
  }
}

function nullCases(name: string, parameter: model.Parameter): Case[] {
  const changes = { [parameter.name]: null };
  if (parameter.ifNull) return [refuses(name, `${parameter.name} is null`, parameter.ifNull, () => changes)];
  if (['scalar', 'enum', 'attributeSize'].includes(parameter.kind)) return [];
  return [
    holds(name, `takes a null ${parameter.name}`, (session) => {
      // The only pointers that a call may either use or do without are the orbitals of the J/K gradient.
      session.call(name, { ...(parameter.ignored ? {} : withoutExchange(session)), ...changes });
    }),
  ];
}

export function parameterCases(callable: model.ApiFunction): Case[] {
  const { name, queryOf, parameters } = callable;
  const cases = [
    holds(name, 'is exported', (session) => {
      if (!session.has(name)) throw new Fault([name], 'the library lacks the symbol');
    }),
    holds(name, 'a valid call succeeds, overwrites its outputs, and writes nothing else', (session) => {
      session.call(name);
    }),
  ];
  if (queryOf) cases.push(holds(name, `reports enough for ${queryOf}`, (session) => void session.call(queryOf)));
  for (const parameter of parameters) {
    cases.push(...nullCases(name, parameter), ...(parameter.ignored ? [] : badValueCases(callable, parameter)));
  }
  return cases;
}
