// Lines up two traces and finds the first call that differs.
import { api } from '../generated/ts/api.js';
import { isExternal, memberName } from '../spec/lookup.js';
import type { Attribute, HandleType, Parameter } from '../spec/model.js';
import { compareArrays, compareScalars, compareTexts, type Difference, firstOf, statusText } from './compare.js';
import {
  attributeOf,
  handleTypeOf,
  isObject,
  type Recorded,
  type RecordedCall,
  type RecordedHandle,
  type Scalar,
} from './format.js';
import type { Trace } from './trace.js';

export interface Divergence {
  /** Absent where a trace has ended. */
  calls: [RecordedCall | undefined, RecordedCall | undefined];
  difference: Difference;
}

export interface DiffOutcome {
  /** The calls that agreed. */
  numEqual: number;
  /** Whether bookkeeping calls were left out, because the two programs do not make the same ones. */
  skipsBookkeeping: boolean;
  divergence?: Divergence;
}

/** Garbage collectors destroy objects when they please. */
const isDestruction = ({ callable, status }: RecordedCall): boolean =>
  status === 0 && callable.parameters.some((each) => each.kind === 'handle' && each.lifetime === 'destroyed');

/** Queries and parameters. What parameters hold is compared in the calls that use them. */
const isBookkeeping = ({ callable: { parameters, queryOf }, status }: RecordedCall): boolean =>
  status === 0 && (queryOf !== undefined || parameters.some((each) => 'selectedBy' in each && each.selectedBy));

/** Serial numbers differ between programs, so an object is known by its type and its rank within that. */
function labelObjects({ calls }: Trace): Map<number, string> {
  const labels = new Map<number, string>();
  const counts = new Map<string | undefined, number>();
  for (const call of calls) {
    const created = call.callable.parameters.find((each) => each.kind === 'newHandle');
    if (!created || created.ignored || call.status !== 0) continue;
    const type = handleTypeOf(call, created)?.name;
    counts.set(type, (counts.get(type) ?? 0) + 1);
    const rank = created.family === 'objects' ? ` no. ${counts.get(type)}` : '';
    labels.set((call.arguments[created.name] as RecordedHandle).handle, `${type}${rank}`);
  }
  return labels;
}

class Comparer {
  readonly #labels: Map<number, string>[];

  constructor(
    private readonly traces: [Trace, Trace],
    private readonly tolerance: number,
  ) {
    this.#labels = traces.map(labelObjects);
  }

  /** Inputs come first, since they are the cause of whatever else differs. */
  calls(a: RecordedCall | undefined, b: RecordedCall | undefined): Difference | undefined {
    const ended = 'none; the trace has ended';
    const functions = compareTexts('the function', a?.callable.name ?? ended, b?.callable.name ?? ended);
    if (functions || !a || !b) return functions;
    const used = a.callable.parameters.filter(({ ignored }) => !ignored);
    const isOutput = (each: Parameter): boolean =>
      each.direction === 'out' || ('family' in each && each.family === 'results');
    const compareAll = (outputs: boolean): Difference | undefined =>
      firstOf(used, (each) => (isOutput(each) === outputs ? this.#argument(each, a, b) : undefined));
    const statuses = compareTexts('the status', statusText(a.status, a.error), statusText(b.status, b.error));
    return compareAll(false) ?? (a.status === b.status ? compareAll(true) : statuses);
  }

  #argument(parameter: Parameter, call: RecordedCall, other: RecordedCall): Difference | undefined {
    const { keyword, kind } = parameter;
    const [a, b] = [call.arguments[parameter.name], other.arguments[parameter.name]];
    if (kind === 'scalar' || kind === 'enum' || kind === 'attributeSize') {
      return this.#scalars(keyword, parameter.cType, a as Scalar, b as Scalar, 0);
    }
    if (!isObject(a) || !isObject(b)) {
      const nullness = (value: Recorded): string => (value === null ? 'null' : 'not null');
      return compareTexts(keyword, nullness(a), nullness(b));
    }
    const field = <Value>(name: string): [Value, Value] =>
      [a, b].map((each) => (each as Record<string, unknown>)[name]) as [Value, Value];
    switch (parameter.kind) {
      case 'handle':
        return (
          this.#objects(keyword, ...field<number>('handle')) ??
          this.#attributes(keyword, handleTypeOf(call, parameter), ...field<RecordedHandle['attributes']>('attributes'))
        );
      case 'handleArray': {
        const [first, second] = field<number[]>('handles');
        return firstOf(first.keys(), (index) => this.#objects(`${keyword}[${index}]`, first[index], second[index]));
      }
      case 'array': {
        const [first, second] = field<string>('file').map((file, side) => this.traces[side].array(file));
        return compareArrays(keyword, first, second, parameter.type === 'double' ? this.tolerance : 0);
      }
      case 'box':
        return this.#scalars(keyword, parameter.type, ...field<Scalar>('value'), this.tolerance);
      case 'attributeValue': {
        const attribute = attributeOf(call, parameter);
        return attribute && this.#attribute(`${keyword} (${attribute.name})`, attribute, ...field<Scalar>('value'));
      }
      default:
        // Workspace sizes depend on the thread count and change no result.
        return undefined;
    }
  }

  #objects(place: string, ...serials: [number, number]): Difference | undefined {
    const [first, second] = serials.map((serial, side) => this.#labels[side].get(serial) ?? 'an unknown handle');
    return compareTexts(place, first, second);
  }

  #attributes(
    keyword: string,
    type: HandleType | undefined,
    a: Record<string, Scalar> = {},
    b: Record<string, Scalar> = {},
  ): Difference | undefined {
    return firstOf(type?.attributes ?? [], (each) =>
      this.#attribute(`${keyword} (${each.name})`, each, a[each.shortName], b[each.shortName]),
    );
  }

  /** Settings are compared exactly, since 1e-14 and 1e-18 are different thresholds. */
  #attribute(place: string, attribute: Attribute, a: Scalar, b: Scalar): Difference | undefined {
    if (isExternal(api, attribute.type)) return undefined;
    return compareScalars(place, attribute.type, a, b, attribute.default === undefined ? this.tolerance : 0);
  }

  #scalars(place: string, type: string, a: Scalar, b: Scalar, tolerance: number): Difference | undefined {
    const named = (value: Scalar): Scalar => memberName(api, type, value) ?? value;
    return compareScalars(place, type, named(a), named(b), tolerance);
  }
}

export function diffTraces(first: Trace, second: Trace, tolerance: number): DiffOutcome {
  const sides = [first, second].map(({ calls }) => calls.filter((call) => !isDestruction(call)));
  const skipsBookkeeping =
    sides[0].length !== sides[1].length ||
    sides[0].some(({ callable }, index) => callable !== sides[1][index].callable);
  const [a, b] = sides.map((calls) => calls.filter((call) => !(skipsBookkeeping && isBookkeeping(call))));
  const comparer = new Comparer([first, second], tolerance);
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = comparer.calls(a[index], b[index]);
    if (difference)
      return { numEqual: index, skipsBookkeeping, divergence: { calls: [a[index], b[index]], difference } };
  }
  return { numEqual: a.length, skipsBookkeeping };
}
