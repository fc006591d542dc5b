// Restricted Hartree-Fock for water on the bare bindings, call for call as a Python program uses cuest.bindings.
// Only the files are read with help. Run: npx tsx examples/hartree-fock.ts
import { elementBasis, loadBasis, normalizedCoefficients, readXyz } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';
import { cublas, cusolver, cusolverDn } from 'cuest-ts/cuda';

const [{ atomicNumbers, xyz }] = readXyz(`${import.meta.dirname}/molecules/water.xyz`);
const numAtoms = atomicNumbers.length;
const numOccupied = atomicNumbers.reduce((sum, z) => sum + z) / 2;

function check(status: ce.CuestStatus): void {
  if (status !== ce.CuestStatus.CUEST_STATUS_SUCCESS) throw new Error(ce.CuestStatus[status]);
}

/** The calls that destroy what was created, and the workspaces that must live until then. */
const cleanUp: (() => ce.CuestStatus)[] = [];
const persistentWorkspaces: ce.Workspace[] = [];

function defaults(kind: keyof typeof ce.CuestParametersType): { parameters: ce.Parameters } {
  const [parametersType, parameters] = [ce.CuestParametersType[kind], ce.Parameters()];
  check(ce.cuestParametersCreate({ parametersType, outParameters: parameters }));
  cleanUp.push(() => ce.cuestParametersDestroy({ parametersType, parameters }));
  return { parameters };
}

const handle = ce.cuestHandle();
check(ce.cuestCreate({ ...defaults('CUEST_HANDLE_PARAMETERS'), handle }));
cleanUp.push(() => ce.cuestDestroy({ handle }));

// Each call has a twin that tells how large its workspaces must be.

type Call<Keywords, Addresses extends string> = (keywords: Keywords & Record<Addresses, number>) => ce.CuestStatus;

function create<Keywords>(
  query: Call<Keywords, 'persistentWorkspaceDescriptor' | 'temporaryWorkspaceDescriptor'>,
  call: Call<Keywords, 'persistentWorkspace' | 'temporaryWorkspace'>,
  keywords: Keywords,
): void {
  const sizes = [ce.WorkspaceDescriptor(), ce.WorkspaceDescriptor()];
  const [persistentWorkspaceDescriptor, temporaryWorkspaceDescriptor] = sizes.map(({ pointer }) => pointer);
  check(query({ ...keywords, persistentWorkspaceDescriptor, temporaryWorkspaceDescriptor }));
  const persistent = ce.Workspace(sizes[0]);
  using temporary = ce.Workspace(sizes[1]);
  check(call({ ...keywords, persistentWorkspace: persistent.pointer, temporaryWorkspace: temporary.pointer }));
  persistentWorkspaces.push(persistent);
}

function compute<Keywords>(
  query: Call<Keywords, 'temporaryWorkspaceDescriptor'>,
  call: Call<Keywords, 'temporaryWorkspace'>,
  keywords: Keywords,
): void {
  const size = ce.WorkspaceDescriptor();
  check(query({ ...keywords, temporaryWorkspaceDescriptor: size.pointer }));
  using temporary = ce.Workspace(size);
  check(call({ ...keywords, temporaryWorkspace: temporary.pointer }));
}

// The bases and the plans.

function createBasis(name: string): ce.cuestAOBasisHandle {
  const atoms = atomicNumbers.map((z) => elementBasis(loadBasis(name), z).shells);
  const pure = { handle, ...defaults('CUEST_AOSHELL_PARAMETERS'), isPure: 1 };
  const shells = atoms.flat().map((shell) => {
    const [{ L, exponents }, coefficients, outShell] = [shell, normalizedCoefficients(shell), ce.cuestAOShellHandle()];
    check(ce.cuestAOShellCreate({ ...pure, L, numPrimitive: exponents.length, exponents, coefficients, outShell }));
    return outShell;
  });
  const [numShellsPerAtom, outBasis] = [atoms.map(({ length }) => length), ce.cuestAOBasisHandle()];
  const keywords = { handle, ...defaults('CUEST_AOBASIS_PARAMETERS'), numAtoms, numShellsPerAtom, shells, outBasis };
  create(ce.cuestAOBasisCreateWorkspaceQuery, ce.cuestAOBasisCreate, keywords);
  for (const shell of shells) check(ce.cuestAOShellDestroy({ handle: shell }));
  cleanUp.push(() => ce.cuestAOBasisDestroy({ handle: outBasis }));
  return outBasis;
}

const [basis, auxiliaryBasis] = ['def2-SVP', 'def2-universal-JKFIT'].map(createBasis);

const pairList = ce.cuestAOPairListHandle();
const pairs = { handle, ...defaults('CUEST_AOPAIRLIST_PARAMETERS'), basis, numAtoms, xyz, thresholdPQ: 1e-14 };
create(ce.cuestAOPairListCreateWorkspaceQuery, ce.cuestAOPairListCreate, { ...pairs, outPairList: pairList });
cleanUp.push(() => ce.cuestAOPairListDestroy({ handle: pairList }));

const oePlan = ce.cuestOEIntPlanHandle();
const oneElectron = { handle, ...defaults('CUEST_OEINTPLAN_PARAMETERS'), basis, pairList };
create(ce.cuestOEIntPlanCreateWorkspaceQuery, ce.cuestOEIntPlanCreate, { ...oneElectron, outPlan: oePlan });
cleanUp.push(() => ce.cuestOEIntPlanDestroy({ handle: oePlan }));

const dfPlan = ce.cuestDFIntPlanHandle();
const fitting = { handle, ...defaults('CUEST_DFINTPLAN_PARAMETERS'), primaryBasis: basis, auxiliaryBasis, pairList };
create(ce.cuestDFIntPlanCreateWorkspaceQuery, ce.cuestDFIntPlanCreate, { ...fitting, outPlan: dfPlan });
cleanUp.push(() => ce.cuestDFIntPlanDestroy({ handle: dfPlan }));

const [numAO, attribute] = [ce.data_uint64_t(), ce.CuestAOBasisAttributes.CUEST_AOBASIS_NUM_AO];
check(ce.cuestQuery({ handle, type: ce.CuestType.CUEST_AOBASIS, object: basis, attribute, attributeValue: numAO }));
const n = numAO.value;

// One-electron matrices. Device memory is host memory, so a Pointer can share a typed array.

const at = ce.Pointer.from;
const [S, T, V, J, K] = Array.from({ length: 5 }, () => new Float64Array(n * n));
const overlap = { handle, plan: oePlan, ...defaults('CUEST_OVERLAPCOMPUTE_PARAMETERS') };
compute(ce.cuestOverlapComputeWorkspaceQuery, ce.cuestOverlapCompute, { ...overlap, outSMatrix: at(S) });
const kinetic = { handle, plan: oePlan, ...defaults('CUEST_KINETICCOMPUTE_PARAMETERS') };
compute(ce.cuestKineticComputeWorkspaceQuery, ce.cuestKineticCompute, { ...kinetic, outTMatrix: at(T) });
const nuclei = { numCharges: numAtoms, xyz: at(xyz), q: at(Float64Array.from(atomicNumbers, (z) => -z)) };
const potential = { handle, plan: oePlan, ...defaults('CUEST_POTENTIALCOMPUTE_PARAMETERS'), ...nuclei };
compute(ce.cuestPotentialComputeWorkspaceQuery, ce.cuestPotentialCompute, { ...potential, outVMatrix: at(V) });

let nuclearRepulsion = 0;
for (let a = 0; a < numAtoms; a++) {
  for (let b = 0; b < a; b++) {
    const distance = Math.hypot(...[0, 1, 2].map((axis) => xyz[3 * a + axis] - xyz[3 * b + axis]));
    nuclearRepulsion += (atomicNumbers[a] * atomicNumbers[b]) / distance;
  }
}

// Linear algebra is column-major: its columns are the rows that cuEST wants for orbitals.

const [blas, solver] = [cublas.create(), cusolverDn.create()];
const { N: plain, T: transposed } = cublas.Operation;

/** op(A) op(B), n x n, summed over `k` terms. */
function multiply(transa: number, a: Float64Array, transb: number, b: Float64Array, k = n): Float64Array {
  const [alpha, beta, c] = [Float64Array.of(1), Float64Array.of(0), new Float64Array(n * n)];
  cublas.dgemm({ handle: blas, transa, transb, m: n, n, k, alpha, a, lda: n, b, ldb: n, beta, c, ldc: n });
  return c;
}

/** Overwrites `a` with its eigenvectors, and returns the eigenvalues. */
function diagonalize(a: Float64Array): Float64Array {
  const [w, info] = [new Float64Array(n), new Int32Array(1)];
  const problem = { handle: solver, jobz: cusolver.EigMode.VECTOR, uplo: cublas.FillMode.LOWER, n, a, lda: n, w };
  const lwork = cusolverDn.dsyevd_buffer_size(problem);
  cusolverDn.dsyevd({ ...problem, work: new Float64Array(lwork), lwork, info });
  if (info[0] !== 0) throw new Error('the eigensolver failed');
  return w;
}

// Roothaan's iteration, from the core Hamiltonian: enough for water.

const overlapValues = diagonalize(S);
const X = S.map((value, index) => value / Math.sqrt(overlapValues[Math.floor(index / n)]));
const H = T.map((value, index) => value + V[index]);
const coulomb = { handle, plan: dfPlan, ...defaults('CUEST_DFCOULOMBCOMPUTE_PARAMETERS'), outCoulombMatrix: at(J) };
const exchange = { handle, plan: dfPlan, ...defaults('CUEST_DFSYMMETRICEXCHANGECOMPUTE_PARAMETERS'), numOccupied };
const scratchSize = ce.WorkspaceDescriptor({ deviceBufferSizeInBytes: 2e9 });

let [F, energy, previous] = [H, 0, Infinity];
for (let iteration = 1; Math.abs(energy - previous) > 1e-11; iteration++) {
  if (iteration > 100) throw new Error('no convergence');
  const vectors = multiply(transposed, X, plain, multiply(plain, F, plain, X));
  diagonalize(vectors);
  const C = multiply(plain, X, plain, vectors);
  const D = multiply(plain, C, transposed, C, numOccupied);
  compute(ce.cuestDFCoulombComputeWorkspaceQuery, ce.cuestDFCoulombCompute, { ...coulomb, densityMatrix: at(D) });
  compute(ce.cuestDFSymmetricExchangeComputeWorkspaceQuery, ce.cuestDFSymmetricExchangeCompute, {
    ...exchange,
    variableBufferSize: scratchSize.pointer,
    coefficientMatrix: at(C),
    outExchangeMatrix: at(K),
  });
  F = H.map((value, index) => value + 2 * J[index] - K[index]);
  [previous, energy] = [energy, D.reduce((sum, value, index) => sum + value * (H[index] + F[index]), nuclearRepulsion)];
}
console.log(`Hartree-Fock energy: ${energy.toFixed(10)}`);

for (const destroy of cleanUp.reverse()) check(destroy());
for (const workspace of persistentWorkspaces) workspace.free();
cublas.destroy(blas);
cusolverDn.destroy(solver);
