// Uses all four entry points, and prints an energy.
import { Context, readXyz, scf } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';
import { cudart } from 'cuest-ts/cuda';
import { loadLibrary } from 'cuest-ts/ffi';

using context = new Context();
const minorVersion = ce.data_uint32_t();
const status: ce.CuestStatus = ce.cuestGetMinorVersion({ handle: context.handle, minorVersion });
const [, address] = cudart.cudaMalloc({ size: 8 });
const library = loadLibrary('node_modules/cuest-ts/dist/native/lib/libcuest.so');
const created = library.cuestParametersCreate({
  parametersType: ce.CuestParametersType.CUEST_HANDLE_PARAMETERS,
  outParameters: ce.Parameters(),
});
if (status !== 0 || minorVersion.value !== 2 || !address || created !== 0) throw new Error('a call failed');

export function misspelt(): void {
  // @ts-expect-error The types are not `any`.
  ce.cuestGetMinorVersion({ handle: context.handle, minor: minorVersion });
}

const { energy } = await scf(readXyz('hydrogen.xyz')[0], { basis: 'STO-3G' });
console.log(energy);
