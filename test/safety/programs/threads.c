/* Prints whether threads, each with a context of its own, compute at once the same bits as one does alone. */
#define _POSIX_C_SOURCE 200809L
#include <cuest.h>
#include <cuest_ext.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Functions enough for LAPACK to use its threads. */
enum { NUM_THREADS = 8, NUM_ATOMS = 8, NUM_L = 3, NAO = NUM_ATOMS * NUM_L * NUM_L, WORKSPACE_BYTES = 64 << 20 };

static void check(cuestStatus_t status) {
  if (status == CUEST_STATUS_SUCCESS) return;
  fprintf(stderr, "%s\n", cuestExtGetLastError());
  exit(1);
}

/* Objects and workspaces last until the program ends. */
static void* parameters(cuestParametersType_t type) {
  void* made;
  check(cuestParametersCreate(type, &made));
  return made;
}

static void* computeCoulomb(void* coulomb) {
  const double one = 1;
  double xyz[3 * NUM_ATOMS];
  uint64_t numShells[NUM_ATOMS];
  cuestWorkspace_t none = {0, 0, 0, 0};
  cuestWorkspace_t kept = {0, 0, (uintptr_t)malloc(WORKSPACE_BYTES), WORKSPACE_BYTES};
  cuestWorkspace_t scratch = {0, 0, (uintptr_t)malloc(WORKSPACE_BYTES), WORKSPACE_BYTES};
  double* density = malloc(sizeof(double[NAO * NAO]));
  cuestHandle_t handle;
  cuestAOShell_t shells[NUM_ATOMS * NUM_L];
  cuestAOBasis_t basis;
  cuestAOPairList_t pairs;
  cuestDFIntPlan_t plan;

  for (int i = 0; i < 3 * NUM_ATOMS; ++i) xyz[i] = 0.3 * i;
  for (int i = 0; i < NUM_ATOMS; ++i) numShells[i] = NUM_L;
  for (int i = 0; i < NAO * NAO; ++i) density[i] = 1.0 / (1 + i);
  check(cuestCreate(parameters(CUEST_HANDLE_PARAMETERS), &handle));
  for (int i = 0; i < NUM_ATOMS * NUM_L; ++i) {
    check(cuestAOShellCreate(handle, 1, i % NUM_L, 1, &one, &one, parameters(CUEST_AOSHELL_PARAMETERS), &shells[i]));
  }
  check(cuestAOBasisCreate(handle, NUM_ATOMS, numShells, shells, parameters(CUEST_AOBASIS_PARAMETERS), &none, &none,
                           &basis));
  check(cuestAOPairListCreate(handle, basis, NUM_ATOMS, xyz, 0, parameters(CUEST_AOPAIRLIST_PARAMETERS), &none, &none,
                              &pairs));
  check(cuestDFIntPlanCreate(handle, basis, basis, pairs, parameters(CUEST_DFINTPLAN_PARAMETERS), &kept, &scratch,
                             &plan));
  check(cuestDFCoulombCompute(handle, plan, parameters(CUEST_DFCOULOMBCOMPUTE_PARAMETERS), &scratch, density, coulomb));
  return NULL;
}

int main(void) {
  static double alone[NAO * NAO], together[NUM_THREADS][NAO * NAO];
  pthread_t threads[NUM_THREADS];
  /* The threads come first, so that they also race for all that is set up at first use. */
  for (int i = 0; i < NUM_THREADS; ++i) {
    if (pthread_create(&threads[i], NULL, computeCoulomb, together[i]) != 0) return 1;
  }
  for (int i = 0; i < NUM_THREADS; ++i) pthread_join(threads[i], NULL);
  computeCoulomb(alone);
  for (int i = 0; i < NUM_THREADS; ++i) {
    puts(alone[0] > 0 && memcmp(alone, together[i], sizeof alone) == 0 ? "same" : "different");
  }
  return 0;
}
