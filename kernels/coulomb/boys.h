// The table of the Boys function that codegen/tables/boys.ts computes. All its values carry a factor 2 / sqrt(pi).
#pragma once

namespace cuest {

// Two orbital shells of l = 6, a fitting shell of l = 7 and a derivative.
inline constexpr int kMaxBoysOrder = 20;
inline constexpr int kBoysRowsPerUnit = 8;
inline constexpr int kBoysDegree = 6;

// One cache line for one interval of T: F_n as a polynomial in (centre - T), lowest power first, then exp(-centre).
struct alignas(64) BoysRow {
  double values[kBoysDegree + 2];
};

// The relative error of the polynomials, and of the asymptotic form from `limit` on.
inline constexpr double kBoysError = 1e-14;

struct BoysTable {
  double limit;  // the rows cover 0 <= T < limit
  const BoysRow* rows;
};

extern const BoysTable kBoysTables[kMaxBoysOrder + 1];

}  // namespace cuest
