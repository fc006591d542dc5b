/** Ways to spoil one keyword of a sound call. */
import { cudart } from 'cuest-ts/cuda';
import { api } from '../../generated/ts/api.js';
import type { SoundCall } from './sound-call.js';

const WRONG_TYPES = [
  undefined,
  null,
  'text',
  {},
  [],
  [[1]],
  [undefined],
  Symbol('s'),
  () => 0,
  new Date(0),
  new DataView(new ArrayBuffer(8)),
];
const ODD_NUMBERS = [
  0,
  -0,
  -1,
  0.5,
  7,
  65,
  2 ** 31,
  2 ** 32 + 1,
  2 ** 53,
  2n ** 61n,
  2n ** 64n - 1n,
  2n ** 64n,
  NaN,
  Infinity,
  -Infinity,
];
const ODD_REALS = [0, -1, 5e-324, 1e-300, 1e-10, 1e8, -1e12, 1e14, 1e60, 1e300, NaN, Infinity];

function spoilPointer(call: SoundCall, keyword) {
  const { world, keywords, arrays } = call;
  const { ce, pick } = world;
  const [pointer, array] = [keywords[keyword], arrays.get(keyword)];
  if (!(pointer instanceof ce.Pointer)) return pointer;
  const others = Object.values(keywords).filter((value) => value instanceof ce.Pointer);
  const changed = (change) => () => (array?.length ? change() : cudart.cudaFree(pointer), pointer);
  return pick([
    () => ce.Pointer(),
    () => ce.Pointer(pick([8, 2 ** 47, pointer.value + 4])),
    () => ce.Pointer.from(new Float64Array(pick([0, 1]))),
    () => pick(others),
    () => ce.Pointer(pick(world.persistent)?.deviceBuffer ?? 8),
    () => Array.from(array?.length ? array : []),
    changed(() => structuredClone(array.buffer, { transfer: [array.buffer] })),
    changed(() => array.buffer.resizable && array.buffer.resize(8)),
    changed(
      () =>
        call.callable.parameters.find((each) => each.keyword === keyword).direction === 'in' &&
        array.fill(pick(ODD_REALS), pick([0, array.length - 1])),
    ),
  ])();
}

function spoilSequence({ world: { pick, ce } }, sequence, oddElement) {
  if (!Array.isArray(sequence)) return sequence;
  return pick([
    () => sequence.slice(1),
    () => [...sequence, ...sequence],
    () => (sequence.length > 0 ? sequence.with(pick([0, -1]), oddElement()) : sequence),
    () => sequence.map(oddElement),
    () => ce.Pointer.from(new Float64Array(99)),
  ])();
}

function spoilWorkspace(call: SoundCall) {
  const { ce, pick, persistent } = call.world;
  const freed = call.hold(ce.Workspace({ deviceBufferSizeInBytes: 1e5 }));
  const dangling = BigUint64Array.of(0n, 0n, BigInt(freed.deviceBuffer), 100_000n);
  freed.free();
  const own = (struct) => call.hold(ce.Pointer.from(struct)).value;
  const small = call.hold(ce.Workspace({ deviceBufferSizeInBytes: 64 }));
  return pick([
    () => 0,
    () => freed.pointer,
    () => small.pointer,
    () => pick(persistent)?.pointer ?? 8,
    () => call.keywords.temporaryWorkspace,
    () => own(dangling),
    () => own(BigUint64Array.of(0n, 0n, 0n, 2n ** 64n - 1n)),
    () => own(BigUint64Array.of(0n, 0n, BigInt(small.deviceBuffer), 2n ** 40n)),
    () => own(new BigUint64Array(1)),
  ])();
}

function spoilt(call: SoundCall, { kind, keyword, type, memory }) {
  const { world } = call;
  const { ce, pick } = world;
  const oddNumber = () => pick(type === 'double' ? ODD_REALS : ODD_NUMBERS);
  if (world.random() < 0.2)
    return pick([...WRONG_TYPES, ...ODD_NUMBERS, ce.Pointer(), ce.data_bool(), world.oddHandle()]);
  switch (kind) {
    case 'handle':
    case 'newHandle':
      return world.oddHandle(type);
    case 'handleArray':
      return spoilSequence(call, call.keywords[keyword], () => world.oddHandle(type));
    case 'array':
      return memory === 'device' ? spoilPointer(call, keyword) : spoilSequence(call, call.keywords[keyword], oddNumber);
    case 'workspace':
    case 'descriptor':
      return spoilWorkspace(call);
    case 'box':
    case 'attributeValue':
      return ce[`data_${pick(['double', 'int32_t', 'uint64_t', 'string', 'bool', api.externals[0].name])}`]();
    default:
      return oddNumber();
  }
}

/** Spoils a keyword that the call already has. */
export function spoil(call: SoundCall): void {
  const parameter = call.world.pick(call.callable.parameters.filter(({ keyword }) => keyword in call.keywords));
  call.keywords[parameter.keyword] = spoilt(call, parameter);
}
