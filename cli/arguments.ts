import { parseArgs } from 'node:util';
import { InputError, quote } from '../scf/files/input-error.js';
import { nearestName } from '../scf/files/names.js';

interface ValueOfKind {
  flag: boolean;
  text: string;
  number: number;
}

type Kinds = Readonly<Record<string, keyof ValueOfKind>>;

export interface Arguments<Options extends Kinds> {
  /** Only those that were given. */
  readonly values: { readonly [Name in keyof Options]?: ValueOfKind[Options[Name]] };
  readonly positionals: readonly string[];
  /** Whether --help or -h was given. Nothing else is then read. */
  readonly help: boolean;
}

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function valueOf(option: string, kind: keyof ValueOfKind, text: string | undefined): ValueOfKind[keyof ValueOfKind] {
  if (kind === 'flag') {
    if (text !== undefined) throw new InputError(`${option} takes no value`);
    return true;
  }
  if (text === undefined || text === '' || text.startsWith('--')) throw new InputError(`${option} needs a value`);
  if (kind === 'text') return text;
  if (!DECIMAL.test(text)) throw new InputError(`${option} needs a number, not ${quote(text)}`);
  return Number(text);
}

/**
 * Reads `--name value`, `--name=value` and flags; the last of repeated options holds. Throws an InputError for anything
 * else. The checks are made here because the strict mode of parseArgs refuses `--charge -1`.
 */
export function parseArguments<const Options extends Kinds>(args: string[], kinds: Options): Arguments<Options> {
  const options = Object.fromEntries(
    Object.entries(kinds).map(([name, kind]) => [name, { type: kind === 'flag' ? 'boolean' : 'string' } as const]),
  );
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const given = tokens.filter((token) => token.kind === 'option');
  if (given.some(({ name }) => name === 'help' || name === 'h')) return { values: {}, positionals: [], help: true };

  const values = given.map(({ name, rawName, value, index }) => {
    if (Object.hasOwn(kinds, name)) return [name, valueOf(rawName, kinds[name], value)];
    const typed = args[index].split('=')[0];
    throw new InputError(
      `unknown option ${quote(typed)}; did you mean --${nearestName(typed, [...Object.keys(kinds), 'help'])}?`,
    );
  });
  return { values: Object.fromEntries(values) as Arguments<Options>['values'], positionals, help: false };
}
