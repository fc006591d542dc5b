// libcusolver.so
#include "native/host/solver.h"
#include "native/standins/boundary.h"

using namespace cuest::host;

cusolverStatus_t cusolverDnCreate(cusolverDnHandle_t* handle) {
  return report(&Fault::solver, [&] { createInto("handle", handle, createSolver); });
}

cusolverStatus_t cusolverDnDestroy(cusolverDnHandle_t handle) {
  return report(&Fault::solver, [&] { destroySolver(toHandle(handle)); });
}

cusolverStatus_t cusolverDnSetStream(cusolverDnHandle_t handle, cudaStream_t stream) {
  return report(&Fault::solver, [&] { setSolverStream(toHandle(handle), toHandle(stream)); });
}

cusolverStatus_t cusolverDnDsyevd_bufferSize(cusolverDnHandle_t handle, cusolverEigMode_t jobz, cublasFillMode_t uplo,
                                             int n, const double* /* a */, int lda, const double* /* w */, int* lwork) {
  return report(&Fault::solver,
                [&] { output("lwork", lwork) = dsyevdBufferSize(toHandle(handle), jobz, uplo, n, lda); });
}

cusolverStatus_t cusolverDnDsyevd(cusolverDnHandle_t handle, cusolverEigMode_t jobz, cublasFillMode_t uplo, int n,
                                  double* a, int lda, double* w, double* work, int lwork, int* info) {
  return report(&Fault::solver, [&] {
    dsyevd(toHandle(handle), jobz, uplo, n, deviceBuffer(a), lda, deviceBuffer(w), deviceBuffer(work), lwork,
           deviceBuffer(info));
  });
}
