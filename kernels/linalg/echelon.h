// Row echelon form by Householder reflections, which keep A^T A. Unlike LAPACK's QR it needs no memory but the
// caller's.
#pragma once

#include <cstdint>
#include <span>

#include "kernels/linalg/matrix.h"

namespace cuest {

// Mixes the rows until row i is zero in the first i of the `pivots` columns. The matrix has a unit column stride, and
// `scratch` an element for each row.
void reflectToEchelon(Matrix matrix, std::span<const uint32_t> pivots, std::span<double> scratch);

}  // namespace cuest
