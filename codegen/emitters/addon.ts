// The addon's list of functions. native/addon/bind.h derives each conversion from the C signature.
import type { Api } from '../../spec/model.js';
import { BANNER, type GeneratedFile } from '../output.js';
import { indent, joinLines } from './text.js';

export function emitAddon(api: Api): GeneratedFile[] {
  const destroyers = api.functions.filter(({ parameters }) =>
    parameters.some((each) => each.kind === 'handle' && each.lifetime === 'destroyed'),
  );
  const text = joinLines([
    `// ${BANNER}`,
    '#include "native/addon/addon.h"',
    '#include "native/addon/bind.h"',
    '',
    'void registerFunctions(Napi::Env env, Napi::Object exports) {',
    ...indent([
      'Binder binder(env, exports);',
      ...[...api.functions, ...api.extensions].map(({ name }) => `binder.bind("${name}", ${name});`),
      ...api.functions.filter(({ query }) => query).map(({ name }) => `binder.bindAsync("${name}", ${name});`),
      ...destroyers.map(({ name }) => `binder.bindDeferred("${name}", ${name});`),
    ]),
    '}',
  ]);
  return [{ path: 'addon/functions.cpp', text }];
}
