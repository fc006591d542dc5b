// Dense cuSOLVER on the host. Arguments have cuSOLVER's names, order and meaning; matrices are column-major.
#pragma once

#include "native/host/handles.h"

#pragma GCC visibility push(default)
namespace cuest::host {

Handle createSolver();
void destroySolver(Handle handle);
void setSolverStream(Handle handle, Handle stream);
// Nothing if the handle is not a live one of cuSOLVER.
std::optional<Handle> solverStream(Handle handle);

// The least lwork, in doubles.
int dsyevdBufferSize(Handle handle, int jobz, int uplo, int n, int lda);

// Puts ascending eigenvalues in w and eigenvectors in the columns of a. The int at info becomes 0, or a positive number
// if the solver did not converge, as on a matrix that is not finite.
void dsyevd(Handle handle, int jobz, int uplo, int n, const Buffer& a, int lda, const Buffer& w, const Buffer& work,
            int lwork, const Buffer& info);

}  // namespace cuest::host
#pragma GCC visibility pop
