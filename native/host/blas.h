// cuBLAS on the host. Arguments have cuBLAS's names, order and meaning; matrices are column-major.
#pragma once

#include "native/host/handles.h"

#pragma GCC visibility push(default)
namespace cuest::host {

Handle createBlas();
void destroyBlas(Handle handle);
void setBlasStream(Handle handle, Handle stream);
// Nothing if the handle is not a live one of cuBLAS.
std::optional<Handle> blasStream(Handle handle);
void setPointerMode(Handle handle, int mode);
cublasPointerMode_t pointerMode(Handle handle);

void ddot(Handle handle, int n, const Buffer& x, int incx, const Buffer& y, int incy, const Buffer& result);
void daxpy(Handle handle, int n, const Buffer& alpha, const Buffer& x, int incx, const Buffer& y, int incy);
void dcopy(Handle handle, int n, const Buffer& x, int incx, const Buffer& y, int incy);
void dscal(Handle handle, int n, const Buffer& alpha, const Buffer& x, int incx);

// C = alpha op(A) op(B) + beta C
void dgemm(Handle handle, int transa, int transb, int m, int n, int k, const Buffer& alpha, const Buffer& a, int lda,
           const Buffer& b, int ldb, const Buffer& beta, const Buffer& c, int ldc);
// C = alpha op(A) + beta op(B)
void dgeam(Handle handle, int transa, int transb, int m, int n, const Buffer& alpha, const Buffer& a, int lda,
           const Buffer& beta, const Buffer& b, int ldb, const Buffer& c, int ldc);

}  // namespace cuest::host
#pragma GCC visibility pop
