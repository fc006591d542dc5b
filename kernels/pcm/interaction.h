// The Coulomb energy of two unit Gaussian charges, erf(r/sqrt(spread))/r. A Gaussian's spread is the inverse of its
// exponent, 0 for a nucleus, and the spreads of the two add.
#pragma once

#include <cmath>
#include <numbers>

namespace cuest {

// Beyond r^2 = kPointLike * spread, the two act as points to the last digit.
inline constexpr double kPointLike = 40;

struct Interaction {
  double energy;
  double byPosition;  // times the vector from the other charge, the derivative by a charge's position
  double bySpread;
};

inline Interaction gaussianInteraction(double squaredDistance, double spread) {
  if (squaredDistance >= kPointLike * spread) {
    const double inverse = 1 / std::sqrt(squaredDistance);
    return {inverse, -inverse * inverse * inverse, 0};
  }
  const double x = squaredDistance / spread, gaussian = std::exp(-x);
  double f0 = 0, f1 = 0;  // Boys functions
  if (x < 0.1) {
    // The closed forms cancel as the charges meet.
    double term = gaussian / 3;
    for (int k = 0; k < 10; ++k, term *= 2 * x / (2 * k + 3)) f1 += term;
    f0 = 2 * x * f1 + gaussian;
  } else {
    f0 = std::erf(std::sqrt(x)) / (2 * std::numbers::inv_sqrtpi * std::sqrt(x));
    f1 = (f0 - gaussian) / (2 * x);
  }
  const double scale = std::numbers::inv_sqrtpi / std::sqrt(spread);
  return {2 * scale * f0, -4 * scale * f1 / spread, -scale * gaussian / spread};
}

}  // namespace cuest
