// Compiled, not run, by types.test.ts. Each marked line must fail to compile.
import { Context } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';

const handle: ce.cuestHandle = new ce.cuestHandle();
const sound = {
  handle,
  plan: ce.cuestOEIntPlanHandle(),
  parameters: ce.cuestOverlapComputeParameters(),
  temporaryWorkspace: ce.Workspace(ce.WorkspaceDescriptor({ deviceBufferSizeInBytes: 8n })).pointer,
  outSMatrix: ce.Pointer(),
};
export const status: ce.CuestStatus = ce.cuestOverlapCompute(sound);

// @ts-expect-error a missing keyword
ce.cuestOverlapCompute({ handle });
// @ts-expect-error a misspelt keyword
ce.cuestOverlapCompute({ ...sound, outMatrix: ce.Pointer() });
// @ts-expect-error a handle of the wrong class
ce.cuestOverlapCompute({ ...sound, plan: ce.cuestDFIntPlanHandle() });
// @ts-expect-error results where parameters belong
ce.cuestOverlapCompute({ ...sound, parameters: ce.Results() });
// @ts-expect-error a sequence where a Pointer belongs
ce.cuestOverlapCompute({ ...sound, outSMatrix: new Float64Array(1) });
// @ts-expect-error a box of the wrong kind
ce.cuestGetMajorVersion({ handle, majorVersion: ce.data_double() });
// @ts-expect-error a member of another enum
ce.cuestSetMathMode({ handle, mode: ce.CuestType.CUEST_AOSHELL });

const box = ce.data_uint64_t(1n);
box.value = 2n;
export const values: [number, bigint, number] = [box.value, box.bigint, ce.data_int32_t(true).value];

const context = new Context({ maxGaussHermite: 30 });
const shell = context.createAOShell({ isPure: true, L: 0, exponents: [1], coefficients: [1] });
const basis = context.createAOBasis({ numShellsPerAtom: [1], shells: [shell] });
export const raw: ce.cuestAOBasisHandle = basis.handle;
// @ts-expect-error a basis where a pair list belongs
context.createOEIntPlan({ basis, pairList: basis });
// @ts-expect-error an unknown option
new Context({ maxHermite: 30 });
