// Holds the spec against tables of cuEST's documented interface: tsx scripts/check-interface.ts FOLDER, where the folder
// has c-functions.json, c-types.json and python-functions.json.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { parseSpec, readSpecFiles } from '../codegen/load.js';

interface DocumentedFunction {
  name: string;
  params: { name: string; type: string; nullable?: boolean }[];
  statuses: Record<string, string>;
}

interface DocumentedEnum {
  name: string;
  members: { name: string; value: number; value_type?: string; default?: unknown; reserved?: boolean }[];
}

const read = <Table>(file: string): Table => JSON.parse(readFileSync(join(process.argv[2], file), 'utf8'));
const api = parseSpec(readSpecFiles());
const tally = { passed: 0, failed: 0 };

function compare(subject: string, documented: unknown, ours: unknown): void {
  const isSame = isDeepStrictEqual(documented, ours);
  tally[isSame ? 'passed' : 'failed']++;
  if (!isSame)
    console.error(`${subject}\n  documented: ${JSON.stringify(documented)}\n  spec: ${JSON.stringify(ours)}`);
}

for (const { name, params, statuses } of read<DocumentedFunction[]>('c-functions.json')) {
  const ours = api.functions.find((each) => each.name === name);
  compare(
    `${name}: parameters`,
    // const on a handle that is passed by value means nothing to a caller.
    params.map((each) => [each.type.replace(/^const (\w+)$/, '$1'), each.name, each.nullable ?? false]),
    ours?.parameters.map((each) => [each.cType, each.name, each.ignored || (each.kind === 'array' && !each.ifNull)]),
  );
  const refusals = ours?.refusals.filter((refusal) => !refusal.ours).map(({ status }) => status) ?? [];
  compare(
    `${name}: statuses`,
    Object.keys(statuses).sort(),
    [...new Set(['CUEST_STATUS_SUCCESS', ...refusals])].sort(),
  );
}

for (const { name, keywords } of read<{ name: string; keywords: { name: string }[] }[]>('python-functions.json')) {
  const ours = api.functions
    .find((each) => each.name === name)
    ?.parameters.filter(({ kind }) => kind !== 'attributeSize');
  compare(
    `${name}: keywords`,
    keywords.map((each) => each.name),
    ours?.map(({ keyword }) => keyword),
  );
}

const attributes = api.handles.flatMap((handle) => handle.attributes);
for (const { name, members } of read<{ enums: DocumentedEnum[] }>('c-types.json').enums) {
  const pairs = (list: DocumentedEnum['members'] = []): unknown => list.map((each) => [each.name, each.value]);
  compare(name, pairs(members), pairs(api.enums.find((each) => each.name === name)?.members));
  for (const member of members.filter((each) => each.value_type && !each.reserved)) {
    const ours = attributes.find((each) => each.name === member.name);
    const named = api.enums
      .find((each) => each.name === ours?.type)
      ?.members.find(({ value }) => value === ours?.default);
    compare(
      member.name,
      [member.value_type?.replace(/.*char \*/, 'string'), member.default === 'NULL' ? 0 : member.default],
      [ours?.type, named?.name ?? ours?.default ?? null],
    );
  }
}

console.log(`interface: ${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
