// Finds the types of the model by their C names.
import type { Api, Enum, HandleType } from './model.js';

export function handleNamed({ handles }: Pick<Api, 'handles'>, name: string | undefined): HandleType {
  const handle = handles.find((each) => each.name === name);
  if (!handle) throw new Error(`the spec has no handle type ${name}`);
  return handle;
}

/** Undefined if the type is no enum. */
export const enumOf = ({ enums }: Pick<Api, 'enums'>, type: string): Enum | undefined =>
  enums.find(({ name }) => name === type);

/** Undefined if the type is no enum, or has no such value. */
export const memberName = (api: Pick<Api, 'enums'>, type: string, value: unknown): string | undefined =>
  enumOf(api, type)?.members.find((member) => member.value === value)?.name;

/** Whether the type is a handle of CUDA's. */
export const isExternal = ({ externals }: Pick<Api, 'externals'>, type: string): boolean =>
  externals.some(({ name }) => name === type);
