/* Prints the Coulomb matrix of the problem in ../programs.test.ts, one element a line. C99 and C++11. */
#include <cuda_runtime.h>
#include <cuest.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(call)                           \
  do {                                        \
    if ((call) != 0) {                        \
      fprintf(stderr, "failed: %s\n", #call); \
      exit(1);                                \
    }                                         \
  } while (0)

enum { NUM_ATOMS = 2, MAX_SHELLS = 8 };

static cuestHandle_t handle;
static cuestWorkspaceDescriptor_t persistentSize, temporarySize;

static void* parametersOf(cuestParametersType_t type) {
  void* parameters;
  CHECK(cuestParametersCreate(type, &parameters));
  return parameters;
}

/* Like everything else in this program, workspaces last until it ends. */
static cuestWorkspace_t* workspaceOf(cuestWorkspaceDescriptor_t size) {
  static cuestWorkspace_t workspaces[16];
  static int count = 0;
  cuestWorkspace_t* workspace = &workspaces[count++];
  void *host, *device;
  CHECK(cudaMallocHost(&host, size.hostBufferSizeInBytes));
  CHECK(cudaMalloc(&device, size.deviceBufferSizeInBytes));
  workspace->hostBuffer = (uintptr_t)host;
  workspace->hostBufferSizeInBytes = size.hostBufferSizeInBytes;
  workspace->deviceBuffer = (uintptr_t)device;
  workspace->deviceBufferSizeInBytes = size.deviceBufferSizeInBytes;
  return workspace;
}

#define CREATE(function, result, ...)                                                             \
  CHECK(function##WorkspaceQuery(handle, __VA_ARGS__, &persistentSize, &temporarySize, &result)); \
  CHECK(function(handle, __VA_ARGS__, workspaceOf(persistentSize), workspaceOf(temporarySize), &result))

static cuestAOBasis_t ladderBasis(uint64_t maxL, double firstExponent) {
  cuestAOShellParameters_t shellParameters = (cuestAOShellParameters_t)parametersOf(CUEST_AOSHELL_PARAMETERS);
  cuestAOBasisParameters_t parameters = (cuestAOBasisParameters_t)parametersOf(CUEST_AOBASIS_PARAMETERS);
  const uint64_t numShellsPerAtom[NUM_ATOMS] = {maxL + 1, maxL + 1};
  const double coefficients[2] = {1, 0.5};
  cuestAOShell_t shells[MAX_SHELLS];
  cuestAOBasis_t basis = NULL;
  for (uint64_t i = 0; i < NUM_ATOMS * (maxL + 1); ++i) {
    const double exponents[2] = {firstExponent + 0.25 * (double)i, 3};
    CHECK(cuestAOShellCreate(handle, 1, i % (maxL + 1), 2, exponents, coefficients, shellParameters, &shells[i]));
  }
  CREATE(cuestAOBasisCreate, basis, NUM_ATOMS, numShellsPerAtom, shells, parameters);
  return basis;
}

int main(void) {
  const double xyz[3 * NUM_ATOMS] = {0, 0, 0, 0.5, -0.75, 1.25};
  CHECK(cuestCreate((cuestHandleParameters_t)parametersOf(CUEST_HANDLE_PARAMETERS), &handle));
  cuestAOBasis_t basis = ladderBasis(2, 0.5), auxiliaryBasis = ladderBasis(3, 1);

  cuestAOPairListParameters_t pairParameters = (cuestAOPairListParameters_t)parametersOf(CUEST_AOPAIRLIST_PARAMETERS);
  cuestAOPairList_t pairList = NULL;
  CREATE(cuestAOPairListCreate, pairList, basis, NUM_ATOMS, xyz, 1e-14, pairParameters);
  cuestDFIntPlanParameters_t planParameters = (cuestDFIntPlanParameters_t)parametersOf(CUEST_DFINTPLAN_PARAMETERS);
  cuestDFIntPlan_t plan = NULL;
  CREATE(cuestDFIntPlanCreate, plan, basis, auxiliaryBasis, pairList, planParameters);

  uint64_t nao;
  CHECK(cuestQuery(handle, CUEST_AOBASIS, basis, CUEST_AOBASIS_NUM_AO, &nao, sizeof nao));
  const size_t bytes = nao * nao * sizeof(double);
  double *matrix, *density, *coulomb;
  CHECK(cudaMallocHost((void**)&matrix, bytes));
  CHECK(cudaMalloc((void**)&density, bytes));
  CHECK(cudaMalloc((void**)&coulomb, bytes));
  for (uint64_t i = 0; i < nao * nao; ++i) matrix[i] = 1.0 / (double)(1 + i / nao + i % nao);
  CHECK(cudaMemcpy(density, matrix, bytes, cudaMemcpyHostToDevice));

  cuestDFCoulombComputeParameters_t parameters =
      (cuestDFCoulombComputeParameters_t)parametersOf(CUEST_DFCOULOMBCOMPUTE_PARAMETERS);
  CHECK(cuestDFCoulombComputeWorkspaceQuery(handle, plan, parameters, &temporarySize, NULL, NULL));
  CHECK(cuestDFCoulombCompute(handle, plan, parameters, workspaceOf(temporarySize), density, coulomb));
  CHECK(cudaMemcpy(matrix, coulomb, bytes, cudaMemcpyDeviceToHost));
  for (uint64_t i = 0; i < nao * nao; ++i) printf("%.17g\n", matrix[i]);
  return 0;
}
