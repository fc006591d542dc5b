// Point-by-point arithmetic on the rows of a block.
#pragma once

#include "kernels/xc/blocked_grid.h"

namespace cuest {

// out += scale * sum_m left[m] * right[m], for m < count.
void addRowProducts(double scale, const Row* left, const Row* right, size_t count, Row& out);

// out[m] = sum_c factors[c] * in[c * componentStride + m], for m < count.
void combineRows(std::span<const Row> factors, const Row* in, size_t componentStride, size_t count, Row* out);

// out += in. Returns the sum of `in` over the points.
double addRowAndSum(const Row& in, Row& out);

}  // namespace cuest
