// What a functional depends on at each point, and the derivatives of an energy by those quantities.
#pragma once

#include "kernels/xc/blocked_grid.h"

namespace cuest {

enum class Approximation { kLda, kGga, kMetaGga };

// Fields run: the density; its gradient; tau = (1/2) sum_i |grad psi_i|^2. Each approximation uses the first few.
inline constexpr size_t kDensity = 0, kGradient = 1, kTau = 4;

constexpr size_t numFields(Approximation approximation) {
  return approximation == Approximation::kLda ? 1 : approximation == Approximation::kGga ? 4 : 5;
}

// The highest derivative of the basis functions that the fields need.
constexpr int derivativeOrder(Approximation approximation) { return approximation != Approximation::kLda; }

using Fields = std::array<Row, 5>;

inline constexpr size_t kMaxSpins = 2;

// The electrons in each orbital: a single set of orbitals stands for both spins.
constexpr double occupation(size_t numSpins) { return numSpins == 1 ? 2 : 1; }

inline Row scaled(double factor, Row row) {
  for (double& value : row) value *= factor;
  return row;
}

// Copies a block's points out of an array that has one entry of rows.size() numbers for each point of the grid.
inline void gatherRows(const Block& block, std::span<const double> array, std::span<Row> rows) {
  for (size_t field = 0; field < rows.size(); ++field) {
    rows[field].fill(0);
    for (size_t p = 0; p < block.points.size(); ++p) rows[field][p] = array[block.points[p] * rows.size() + field];
  }
}

inline void scatterRows(const Block& block, std::span<const Row> rows, std::span<double> array) {
  for (size_t p = 0; p < block.points.size(); ++p) {
    for (size_t field = 0; field < rows.size(); ++field) array[block.points[p] * rows.size() + field] = rows[field][p];
  }
}

}  // namespace cuest
