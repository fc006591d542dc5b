// Joins the areas into one model, and checks what no single entry can show.
import type { Api } from '../../spec/model.js';
import type { AreaEntry } from '../../spec/schema.js';
import { Problems } from '../problems.js';
import { linkFunction, surveyCreations } from './functions.js';
import { linkHandle, tagEnum, type Types, valueEnum } from './types.js';

function checkConsistency(api: Api, problems: Problems): void {
  const members = api.enums.flatMap((each) => each.members);
  const named = [api.limits, api.structs, api.enums, members, api.handles, api.functions, api.extensions].flat();
  const names = named.map(({ name }) => name);
  problems.requireUnique('spec', 'name', names);
  for (const each of api.enums) {
    const values = each.members.map(({ value }) => value);
    problems.requireUnique(each.name, 'value', values);
  }
  for (const { name, parameters, refusals } of api.functions) {
    const keywords = parameters.map(({ keyword }) => keyword);
    problems.requireUnique(name, 'keyword', keywords);
    for (const { status } of refusals) if (!names.includes(status)) problems.add(name, `unknown status ${status}`);
  }
}

export function link(areas: readonly AreaEntry[]): Api {
  const problems = new Problems();
  const types: Types = {
    limits: areas.flatMap(({ limits }) => limits),
    externals: areas.flatMap(({ externals }) => externals),
    families: areas.flatMap(({ families }) => families),
    enums: areas.flatMap(({ enums }) => enums.map(valueEnum)),
    handles: [],
  };
  for (const family of types.families) {
    const entries = areas.flatMap((area) => area[family.name]);
    const linked = problems.map(entries, (entry) => linkHandle(entry, family, types));
    types.handles.push(...linked.map(([handle]) => handle));
    types.enums.push(tagEnum(family, types.handles), ...linked.map(([, attributes]) => attributes));
  }
  const version = areas.find((area) => area.version)?.version;
  if (!version) problems.add('spec', 'no file gives the version');
  problems.throwIfAny();

  const creations = surveyCreations(areas.flatMap(({ functions }) => functions));
  const api: Api = {
    ...types,
    version: version as Api['version'],
    structs: areas.flatMap(({ structs }) => structs),
    extensions: areas.flatMap(({ extensions }) => extensions),
    functions: areas.flatMap(({ title, functions }) =>
      problems.map(functions, (entry) => linkFunction(entry, title, types, creations)).flat(),
    ),
  };
  checkConsistency(api, problems);
  problems.throwIfAny();
  return api;
}
