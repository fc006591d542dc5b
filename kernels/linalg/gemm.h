// General matrix products on the project's own micro-kernel.
#pragma once

#include "kernels/linalg/matrix.h"

namespace cuest {

// c = alpha a b + beta c, on the calling thread and without the heap (it packs on the stack).
// a and b may have any strides. c is row-major or, for Part::kWhole, column-major; it overlaps
// neither factor, and is not read when beta is 0.
void multiply(double alpha, ConstMatrix a, ConstMatrix b, double beta, Matrix c, Part part = Part::kWhole);

// The same, on all workers. The result does not depend on their number.
void multiplyThreaded(double alpha, ConstMatrix a, ConstMatrix b, double beta, Matrix c, Part part = Part::kWhole);

// The height of the pieces into which to cut a tall product: enough pieces for all workers, each efficient.
size_t rowsPerTask(size_t rows);

// On all workers.
void setToZero(Matrix matrix);

// Copies the lower triangle of a square matrix onto the upper one, on all workers.
void mirrorLower(Matrix matrix);

}  // namespace cuest
