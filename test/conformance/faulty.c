/* The real library with one fault, which a macro chooses. It links to the real one, which serves every other function.
 */
#include <cuest.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(dlopen(REAL_LIBRARY, RTLD_NOW), #name))

enum { kElements = 14 * 14 }; /* of a matrix over the usual basis */

cuestStatus_t cuestKineticCompute(cuestHandle_t handle, const cuestOEIntPlan_t plan,
                                  const cuestKineticComputeParameters_t parameters, cuestWorkspace_t* workspace,
                                  double* matrix) {
#if defined(CRASH)
  *(volatile double*)matrix = *matrix;
#elif defined(HANG)
  while (!plan) pause();
#elif defined(ALWAYS_HANG)
  for (;;) pause();
#elif defined(EXIT)
  if (!plan) exit(0);
#elif defined(ABORT)
  if (!plan) {
    puts("noise on standard output");
    fputs("<plan> is \"null\" & \001 so \033[31mI stop\n", stderr);
    abort();
  }
#endif
  const cuestStatus_t status = REAL(cuestKineticCompute)(handle, plan, parameters, workspace, matrix);
#if defined(STATUS)
  if (status == CUEST_STATUS_INVALID_HANDLE) return CUEST_STATUS_NULL_POINTER;
#elif defined(OTHER_CHOICE)
  if (status == CUEST_STATUS_INVALID_PLAN) return CUEST_STATUS_EXCEPTION;
#endif
  if (status != CUEST_STATUS_SUCCESS) return status;
#if defined(SIGN)
  for (int i = 0; i < kElements; i++) matrix[i] = -matrix[i];
#elif defined(ELEMENT)
  matrix[17] += 1e-6;
#elif defined(OVERRUN)
  matrix[kElements] = 0;
#endif
  return status;
}

#if defined(BROKEN_PLAN)
cuestStatus_t cuestOEIntPlanCreate(cuestHandle_t handle, const cuestAOBasis_t basis, const cuestAOPairList_t pairList,
                                   const cuestOEIntPlanParameters_t parameters, cuestWorkspace_t* persistent,
                                   cuestWorkspace_t* temporary, cuestOEIntPlan_t* plan) {
  abort();
}
#elif defined(CRASH_ON_LOAD)
__attribute__((constructor)) static void onLoad(void) { abort(); }
#elif defined(CRASH_ON_EXIT)
__attribute__((destructor)) static void onExit(void) { abort(); }
#endif
