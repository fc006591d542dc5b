/** Ways to spoil one keyword of a sound call. */
import { cudart } from 'cuest-ts/cuda';
import { api } from '../../../generated/ts/api.js';
import type { SoundCall } from './sound-call.js';
import { type Dice, ODD_INTEGERS, ODD_REALS, WRONG_TYPES } from './values.js';

export const detach = ({ buffer }) => buffer.byteLength > 0 && structuredClone(buffer, { transfer: [buffer] });

export function spoiltSequence({ pick }: Dice, sequence, oddElement) {
  if (!Array.isArray(sequence) || sequence.length === 0) return sequence;
  return pick([
    () => sequence.slice(1),
    () => [...sequence, ...sequence],
    () => sequence.with(pick([0, -1]), oddElement()),
    () => sequence.map(oddElement),
    () => new Array(sequence.length),
    () => {
      const array = new Float64Array(sequence.length);
      detach(array);
      return array;
    },
  ])();
}

function spoiltPointer({ world, keywords, arrays }: SoundCall, { keyword, direction }) {
  const { ce, dice, persistent } = world;
  const { pick } = dice;
  const [pointer, array] = [keywords[keyword], arrays.get(keyword)];
  if (!(pointer instanceof ce.Pointer)) return pointer;
  if (dice.chance(0.4)) {
    if (!array?.byteLength) cudart.cudaFree(pointer);
    else if (direction === 'in' && dice.chance(0.6)) array.fill(pick(ODD_REALS), pick([0, -1]));
    else if (array.buffer.resizable) array.buffer.resize(8);
    else detach(array);
    return pointer;
  }
  return pick([
    () => ce.Pointer(),
    () => ce.Pointer(pick([8, 2 ** 47, pointer.value + 4])),
    () => ce.Pointer.from(pick([new Float64Array(0), new Float64Array(1), new Float32Array(9999)])),
    () => pick(Object.values(keywords).filter((value) => value instanceof ce.Pointer)),
    () => ce.Pointer(pick(persistent)?.deviceBuffer ?? 8),
    () => [1, 2, 3],
  ])();
}

function spoiltWorkspace(call: SoundCall) {
  const { ce, dice, persistent } = call.world;
  const [small, freed] = [64, 1e5].map((size) => call.hold(ce.Workspace({ deviceBufferSizeInBytes: size })));
  const freedBuffer = freed.deviceBuffer;
  freed.free();
  const struct = (...fields) => call.hold(ce.Pointer.from(BigUint64Array.from(fields, BigInt))).value;
  return dice.pick([
    () => 0,
    () => freed.pointer,
    () => small.pointer,
    () => dice.pick(persistent)?.pointer ?? 8,
    () => call.keywords.temporaryWorkspace,
    () => struct(0, 0, freedBuffer, 1e5),
    () => struct(0, 0, 0, 2n ** 64n - 1n),
    () => struct(0, 0, small.deviceBuffer, 2 ** 40),
    () => struct(0),
  ])();
}

function spoilt(call: SoundCall, parameter) {
  const { kind, keyword, type, memory } = parameter;
  const { world, keywords } = call;
  const { ce, dice } = world;
  const { pick } = dice;
  const oddNumber = () => pick(type === 'double' ? ODD_REALS : ODD_INTEGERS);
  if (dice.chance(0.2)) {
    return pick([...WRONG_TYPES, ...ODD_INTEGERS, ce.Pointer(), ce.data_bool(), world.oddHandle()]);
  }
  switch (kind) {
    case 'handle':
    case 'newHandle':
      return world.oddHandle(type);
    case 'handleArray':
      return spoiltSequence(dice, keywords[keyword], () => world.oddHandle(type));
    case 'array':
      if (memory === 'device') return spoiltPointer(call, parameter);
      if (dice.chance(0.1)) return ce.Pointer.from(new Float64Array(99));
      return spoiltSequence(dice, keywords[keyword], oddNumber);
    case 'workspace':
    case 'descriptor':
      return spoiltWorkspace(call);
    case 'box':
    case 'attributeValue':
      return ce[`data_${pick(['double', 'int32_t', 'uint64_t', 'string', 'bool', api.externals[0].name])}`]();
    default:
      return oddNumber();
  }
}

/** Spoils a keyword that the call already has. */
export function spoil(call: SoundCall): void {
  const parameter = call.world.dice.pick(call.callable.parameters.filter(({ keyword }) => keyword in call.keywords));
  call.keywords[parameter.keyword] = spoilt(call, parameter);
}
