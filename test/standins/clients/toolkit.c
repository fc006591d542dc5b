/* Uses the three stand-in libraries, soundly and not. C99 and C++11. */
#undef NDEBUG
#include <assert.h>
#include <cublas_v2.h>
#include <cuda.h>
#include <cuda_runtime.h>
#include <cusolverDn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static double* onDevice(const double* values, size_t count) {
  void* device;
  assert(cudaMalloc(&device, count * sizeof(double)) == cudaSuccess);
  if (values) assert(cudaMemcpy(device, values, count * sizeof(double), cudaMemcpyHostToDevice) == cudaSuccess);
  return (double*)device;
}

static int holds(const double* device, double first, double second) {
  double values[2];
  assert(cudaMemcpy(values, device, sizeof values, cudaMemcpyDeviceToHost) == cudaSuccess);
  return fabs(values[0] - first) < 1e-13 && fabs(values[1] - second) < 1e-13;
}

static void checkMemory(void) {
  double host[4] = {1, 2, 3, 4};
  double* device = onDevice(host, 3);
  assert(cudaMemset(device + 1, 0, sizeof(double)) == cudaSuccess && holds(device + 1, 0, 3));
  assert(cudaMemcpy(device, host, sizeof host, cudaMemcpyHostToDevice) == cudaErrorInvalidValue);
  assert(strcmp(cuestHostGetLastError(), "dst has 24 bytes, but the call needs 32") == 0);
  assert(cudaGetLastError() == cudaErrorInvalidValue && cudaGetLastError() == cudaSuccess);
  assert(cudaMemcpy(host, device, 8, cudaMemcpyHostToDevice) == cudaErrorInvalidValue);
  assert(cudaMemcpy(NULL, device, 8, cudaMemcpyDeviceToHost) == cudaErrorInvalidValue);
  assert(cudaFree(device + 1) == cudaErrorInvalidValue && cudaFreeHost(device) == cudaErrorInvalidValue);
  assert(cudaFree(device) == cudaSuccess && cudaFree(device) == cudaErrorInvalidValue);
  assert(cudaMemset(device, 0, 8) == cudaErrorInvalidValue);
  assert(cudaMalloc((void**)NULL, 8) == cudaErrorInvalidValue);
  assert(cudaMalloc((void**)&device, (size_t)-1) == cudaErrorMemoryAllocation);
  assert(cudaSetDevice(1) == cudaSuccess && cudaSetDevice(2) == cudaErrorInvalidDevice);
}

static void checkLinearAlgebra(void) {
  cudaStream_t stream;
  cublasHandle_t blas;
  cusolverDnHandle_t solver;
  assert(cudaStreamCreate(&stream) == cudaSuccess);
  assert(cublasCreate(&blas) == CUBLAS_STATUS_SUCCESS && cublasSetStream(blas, stream) == CUBLAS_STATUS_SUCCESS);
  assert(cusolverDnCreate(&solver) == CUSOLVER_STATUS_SUCCESS && cusolverDnSetStream(solver, stream) == 0);

  /* A = [[3, 0], [4, 5]], so A^T A = [[25, 20], [20, 25]], with the eigenvalues 5 and 45. */
  const double columns[4] = {3, 4, 0, 5}, one = 1, zero = 0;
  double *a = onDevice(columns, 4), *c = onDevice(NULL, 4), *w = onDevice(NULL, 2);
  assert(cublasDgemm(blas, CUBLAS_OP_T, CUBLAS_OP_N, 2, 2, 2, &one, a, 2, a, 2, &zero, c, 2) == 0 && holds(c, 25, 20));

  int lwork, info = -1;
  int* deviceInfo = (int*)onDevice(NULL, 1);
  const cusolverEigMode_t jobz = CUSOLVER_EIG_MODE_VECTOR;
  assert(cusolverDnDsyevd_bufferSize(solver, jobz, CUBLAS_FILL_MODE_LOWER, 2, c, 2, w, &lwork) == 0);
  double* work = onDevice(NULL, (size_t)lwork);
  assert(cusolverDnDsyevd(solver, jobz, CUBLAS_FILL_MODE_LOWER, 2, c, 2, w, work, lwork, deviceInfo) == 0);
  assert(cudaMemcpy(&info, deviceInfo, sizeof info, cudaMemcpyDeviceToHost) == 0 && info == 0 && holds(w, 5, 45));

  /* Host memory where a GPU would need its own. */
  double dot = 0;
  assert(cublasDdot(blas, 4, columns, 1, a, 1, &dot) == CUBLAS_STATUS_INVALID_VALUE);
  assert(cublasDdot(blas, 4, a, 1, a, 1, &dot) == 0 && dot == 50);
  assert(cublasSetPointerMode(blas, CUBLAS_POINTER_MODE_DEVICE) == 0);
  assert(cublasDscal(blas, 2, &one, w, 1) == CUBLAS_STATUS_INVALID_VALUE);
  assert(cublasDscal(blas, 2, a, w, 1) == 0 && holds(w, 15, 135));

  assert(cudaStreamDestroy(stream) == cudaSuccess && cublasSetStream(blas, stream) == CUBLAS_STATUS_INVALID_VALUE);
  assert(cublasDestroy(blas) == 0 && cublasDestroy(blas) == CUBLAS_STATUS_NOT_INITIALIZED);
  assert(cusolverDnDestroy(solver) == 0 && cusolverDnDestroy(solver) == CUSOLVER_STATUS_NOT_INITIALIZED);
}

int main(void) {
  checkMemory();
  checkLinearAlgebra();
  puts("done");
  return 0;
}
