// The port of workflow.py. With --forget it drops a factor of 2, for `cuest-ts diff` to find.
import * as ce from 'cuest-ts/bindings';
import { cudart } from 'cuest-ts/cuda';

type Keywords = Record<string, unknown>;

const HOST_TO_DEVICE = cudart.cudaMemcpyKind.cudaMemcpyHostToDevice;
const DEVICE_TO_HOST = cudart.cudaMemcpyKind.cudaMemcpyDeviceToHost;
const functions = ce as unknown as Record<string, (keywords: Keywords) => ce.CuestStatus>;
const workspaces: ce.Workspace[] = [];
const sum = (values: Float64Array): number => values.reduce((total, value) => total + value);

function check(status: ce.CuestStatus): void {
  if (status !== ce.CuestStatus.CUEST_STATUS_SUCCESS) throw new Error(ce.CuestStatus[status]);
}

/** Calls a function with default parameters, and with the workspaces that its query asks for. */
function call(stem: string, name: string, kinds: string[], keywords: Keywords): void {
  const parameters = ce.Parameters();
  const tag = ce.CuestParametersType[`CUEST_${stem.toUpperCase()}_PARAMETERS` as keyof typeof ce.CuestParametersType];
  check(ce.cuestParametersCreate({ parametersType: tag, outParameters: parameters }));
  const sizes = kinds.map((kind) => [kind, ce.WorkspaceDescriptor()] as const);
  if (kinds.length > 0) {
    const descriptors = Object.fromEntries(sizes.map(([kind, size]) => [`${kind}WorkspaceDescriptor`, size.pointer]));
    check(functions[`${name}WorkspaceQuery`]({ parameters, ...keywords, ...descriptors }));
  }
  for (const [kind, size] of sizes) {
    workspaces.push(ce.Workspace(size));
    keywords[`${kind}Workspace`] = workspaces.at(-1)?.pointer;
  }
  check(functions[name]({ parameters, ...keywords }));
  check(ce.cuestParametersDestroy({ parametersType: tag, parameters }));
}

function create(stem: string, keywords: Keywords): void {
  call(stem, `cuest${stem}Create`, ['persistent', 'temporary'], { handle, ...keywords });
}

function compute(stem: string, output: string, keywords: Keywords): Float64Array {
  const [matrix, pointer] = [new Float64Array(4), ce.Pointer(cudart.cudaMalloc(32)[1])];
  call(`${stem}Compute`, `cuest${stem}Compute`, ['temporary'], { handle, ...keywords, [output]: pointer });
  cudart.cudaMemcpy(matrix, pointer.value, 32, DEVICE_TO_HOST);
  return matrix;
}

function makeBasis(exponent: number): ce.cuestAOBasisHandle {
  const [shell, basis] = [ce.cuestAOShellHandle(), ce.cuestAOBasisHandle()];
  const radial = { numPrimitive: 1, exponents: [exponent], coefficients: [1.0] };
  call('AOShell', 'cuestAOShellCreate', [], { handle, isPure: 1, L: 0, ...radial, outShell: shell });
  create('AOBasis', { numAtoms: 2, numShellsPerAtom: [1, 1], shells: [shell, shell], outBasis: basis });
  return basis;
}

const handle = ce.cuestHandle();
call('Handle', 'cuestCreate', [], { handle });
const [basis, auxiliary] = [makeBasis(0.4), makeBasis(0.8)];
const [pairs, oneElectron, fitted] = [ce.cuestAOPairListHandle(), ce.cuestOEIntPlanHandle(), ce.cuestDFIntPlanHandle()];
create('AOPairList', { basis, numAtoms: 2, xyz: [0, 0, 0, 0, 0, 1.4], thresholdPQ: 1e-14, outPairList: pairs });
create('OEIntPlan', { basis, pairList: pairs, outPlan: oneElectron });
create('DFIntPlan', { primaryBasis: basis, auxiliaryBasis: auxiliary, pairList: pairs, outPlan: fitted });

// Two electrons in the bonding orbital.
const overlap = compute('Overlap', 'outSMatrix', { plan: oneElectron });
const density = new Float64Array(4).fill((process.argv.includes('--forget') ? 1 : 2) / sum(overlap));
const onDevice = ce.Pointer(cudart.cudaMalloc(32)[1]);
cudart.cudaMemcpy(onDevice.value, density, 32, HOST_TO_DEVICE);
const coulomb = compute('DFCoulomb', 'outCoulombMatrix', { plan: fitted, densityMatrix: onDevice });
console.log(((sum(coulomb) * density[0]) / 2).toFixed(10));
