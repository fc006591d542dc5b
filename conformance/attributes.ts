// Reads and sets the attributes of any handle.
import { addon } from '../bindings/addon.js';
import { cString } from '../bindings/ffi/shared-object.js';
import { api } from '../generated/ts/api.js';
import { isExternal } from '../spec/lookup.js';
import type { Attribute, HandleType } from '../spec/model.js';
import { Fault } from './case.js';
import { type Arguments, decode, encode, hostMemory, type Made } from './frame.js';
import { find, functionNamed, functionThat } from './model.js';
import type { Session } from './session.js';

export const attributeNamed = (type: HandleType, shortName: string): Attribute =>
  find(type.attributes, `${shortName} in ${type.name}`, (each) => each.shortName === shortName);

const storedType = ({ type }: Attribute): string => (type === 'string' || isExternal(api, type) ? 'uint64_t' : type);

export const sizeOf = (attribute: Attribute): number => encode(storedType(attribute), [0]).length;

/** The call that reads or sets an attribute, by its number and size. `value` is the name of the value's parameter. */
export function attributeCall(
  role: 'reads' | 'sets',
  made: Made,
  attribute: number,
  size: number,
): { name: string; value: string; args: Arguments } {
  const { name, handle, tag } = functionThat(role, made.type);
  const value = find(functionNamed(name).parameters, 'value', ({ kind }) => kind === 'attributeValue').name;
  const args = { ...tag, [handle]: made, attribute, [value]: new Uint8Array(size), [`${value}Size`]: size };
  return { name, value, args };
}

export function readAttribute(session: Session, made: Made, shortName: string): number | string {
  const attribute = attributeNamed(made.type, shortName);
  const { name, value, args } = attributeCall('reads', made, attribute.value, sizeOf(attribute));
  const [number] = decode(storedType(attribute), session.call(name, args).bytes[value]);
  if (attribute.type !== 'string') return number;
  if (number === 0) throw new Fault([name], `gave a null string for ${attribute.name}`);
  const text = addon.readString(number);
  addon.freeString(number);
  return text;
}

export function writeAttribute(session: Session, made: Made, shortName: string, setting: number | string): void {
  const attribute = attributeNamed(made.type, shortName);
  const { name, value, args } = attributeCall('sets', made, attribute.value, sizeOf(attribute));
  const set = (number: number): unknown =>
    session.call(name, { ...args, [value]: encode(storedType(attribute), [number]) });
  if (typeof setting === 'number') {
    set(setting);
    return;
  }
  // Never freed, since a library may keep the pointer rather than a copy.
  const text = cString(setting);
  const address = hostMemory.allocate(text.length);
  hostMemory.write(address, text);
  set(address);
}
