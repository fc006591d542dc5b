// libcublas.so
#include "native/host/blas.h"
#include "native/standins/boundary.h"

using namespace cuest::host;

namespace {

// alpha, beta and results lie where the handle's pointer mode says.
Buffer scalar(cublasHandle_t handle, const double* address) {
  return pointerMode(toHandle(handle)) == CUBLAS_POINTER_MODE_DEVICE ? deviceBuffer(address) : hostBuffer(address);
}

}  // namespace

cublasStatus_t cublasCreate(cublasHandle_t* handle) {
  return report(&Fault::blas, [&] { createInto("handle", handle, createBlas); });
}

cublasStatus_t cublasDestroy(cublasHandle_t handle) {
  return report(&Fault::blas, [&] { destroyBlas(toHandle(handle)); });
}

cublasStatus_t cublasSetStream(cublasHandle_t handle, cudaStream_t stream) {
  return report(&Fault::blas, [&] { setBlasStream(toHandle(handle), toHandle(stream)); });
}

cublasStatus_t cublasSetPointerMode(cublasHandle_t handle, cublasPointerMode_t mode) {
  return report(&Fault::blas, [&] { setPointerMode(toHandle(handle), mode); });
}

cublasStatus_t cublasDdot(cublasHandle_t handle, int n, const double* x, int incx, const double* y, int incy,
                          double* result) {
  return report(&Fault::blas, [&] {
    ddot(toHandle(handle), n, deviceBuffer(x), incx, deviceBuffer(y), incy, scalar(handle, result));
  });
}

cublasStatus_t cublasDaxpy(cublasHandle_t handle, int n, const double* alpha, const double* x, int incx, double* y,
                           int incy) {
  return report(&Fault::blas, [&] {
    daxpy(toHandle(handle), n, scalar(handle, alpha), deviceBuffer(x), incx, deviceBuffer(y), incy);
  });
}

cublasStatus_t cublasDcopy(cublasHandle_t handle, int n, const double* x, int incx, double* y, int incy) {
  return report(&Fault::blas, [&] { dcopy(toHandle(handle), n, deviceBuffer(x), incx, deviceBuffer(y), incy); });
}

cublasStatus_t cublasDscal(cublasHandle_t handle, int n, const double* alpha, double* x, int incx) {
  return report(&Fault::blas, [&] { dscal(toHandle(handle), n, scalar(handle, alpha), deviceBuffer(x), incx); });
}

cublasStatus_t cublasDgemm(cublasHandle_t handle, cublasOperation_t transa, cublasOperation_t transb, int m, int n,
                           int k, const double* alpha, const double* a, int lda, const double* b, int ldb,
                           const double* beta, double* c, int ldc) {
  return report(&Fault::blas, [&] {
    dgemm(toHandle(handle), transa, transb, m, n, k, scalar(handle, alpha), deviceBuffer(a), lda, deviceBuffer(b), ldb,
          scalar(handle, beta), deviceBuffer(c), ldc);
  });
}

cublasStatus_t cublasDgeam(cublasHandle_t handle, cublasOperation_t transa, cublasOperation_t transb, int m, int n,
                           const double* alpha, const double* a, int lda, const double* beta, const double* b, int ldb,
                           double* c, int ldc) {
  return report(&Fault::blas, [&] {
    dgeam(toHandle(handle), transa, transb, m, n, scalar(handle, alpha), deviceBuffer(a), lda, scalar(handle, beta),
          deviceBuffer(b), ldb, deviceBuffer(c), ldc);
  });
}
