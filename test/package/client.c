/* Prints the interface's minor version, after a round trip through the stand-in for device memory. */
#include <cuda_runtime.h>
#include <cuest.h>
#include <stdio.h>

int main(void) {
  cuestHandleParameters_t parameters;
  cuestHandle_t handle;
  uint32_t version, copy;
  void* device;
  if (cuestParametersCreate(CUEST_HANDLE_PARAMETERS, &parameters) || cuestCreate(parameters, &handle) ||
      cuestGetMinorVersion(handle, &version) || cudaMalloc(&device, sizeof version) ||
      cudaMemcpy(device, &version, sizeof version, cudaMemcpyHostToDevice) ||
      cudaMemcpy(&copy, device, sizeof copy, cudaMemcpyDeviceToHost)) {
    return 1;
  }
  printf("%u\n", (unsigned)copy);
  return 0;
}
