#include "kernels/core/harmonics.h"

#include <vector>

namespace cuest {

std::span<const HarmonicTerm> solidHarmonicTerms(int l) {
  static const auto tables = [] {
    std::array<std::vector<HarmonicTerm>, kMaxHarmonicL + 1> terms;
    for (int degree = 0; degree <= kMaxHarmonicL; ++degree) {
      for (int pure = 0; pure < numPure(degree); ++pure) {
        for (int cartesian = 0; cartesian < numCartesian(degree); ++cartesian) {
          const double coefficient = solidHarmonicCoefficient(degree, pure, cartesian);
          if (coefficient != 0) terms[degree].push_back({pure, cartesian, coefficient});
        }
      }
    }
    return terms;
  }();
  return tables.at(l);
}

}  // namespace cuest
