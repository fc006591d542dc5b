#include "kernels/ecp/radial_grid.h"

#include <array>
#include <numbers>
#include <stdexcept>
#include <utility>

namespace cuest {
namespace {

// A panel may be this many times 1/sqrt(a) wide, where a is the integrand's exponent. 24 points then integrate a
// Gaussian to 1e-14, and to 1e-11 with a polynomial of degree 14.
constexpr double kPanelWidth = 6;

// A product of two functions counts as alive for this much decay beyond the significant one, for its polynomial.
constexpr double kProductAllowance = 8;

// Beyond this decay a primitive is below the rounding of its own peak, however strong the potential.
constexpr double kFullDecay = 100;

struct QuadraturePoint {
  double node, weight;
};

// On [-1, 1], by Newton's iteration on the Legendre polynomial.
std::array<QuadraturePoint, kPanelPoints> gaussLegendre() {
  constexpr int n = kPanelPoints;
  std::array<QuadraturePoint, n> rule;
  for (int i = 0; i < n; ++i) {
    double x = -std::cos(std::numbers::pi * (i + 0.75) / (n + 0.5)), slope = 0;
    for (int iteration = 0; iteration < 6; ++iteration) {
      double value = x, below = 1;
      for (int k = 1; k < n; ++k) below = std::exchange(value, ((2 * k + 1) * x * value - k * below) / (k + 1));
      slope = n * (below - x * value) / (1 - x * x);
      x -= value / slope;
    }
    rule[i] = {x, 2 / ((1 - x * x) * slope * slope)};
  }
  return rule;
}

class PanelBuilder {
 public:
  PanelBuilder(const EcpPlan& plan, const EcpCentre& centre) : atoms_(plan.positions.size()) {
    for (const EcpChannel& channel : centre.potential.projectors)
      terms_.insert(terms_.end(), channel.begin(), channel.end());
    for (const Shell& shell : plan.basis.shells) {
      const auto [smallest, largest] = std::ranges::minmax(plan.basis.exponentsOf(shell));
      Atom& atom = atoms_[shell.atom];
      atom.distance = std::sqrt(squaredLength(displacement(plan.positions[centre.atom], plan.positions[shell.atom])));
      atom.largestExponent = std::max(atom.largestExponent, largest);
      basisReach_ = std::max(basisReach_, atom.distance + std::sqrt(kFullDecay / smallest));
    }
  }

  std::vector<RadialPanel> build() {
    double reach = 0;
    for (const EcpTerm& term : terms_) {
      double radius = 1 / std::sqrt(term.exponent);
      while (radius < basisReach_ && significantDecay(largestValue(term, radius, radius)) > 0) radius *= 1.05;
      reach = std::max(reach, radius);
    }
    if (reach > 0) cover(0, std::min(reach, basisReach_));
    return std::move(panels_);
  }

 private:
  struct Atom {
    double distance = 0, largestExponent = 0;
  };

  // A bound on the term between two radii. The volume element tames its pole.
  static double largestValue(const EcpTerm& term, double inner, double outer) {
    const double growth = std::pow(std::max(outer, 1.0), std::max(term.power - 2, 0));
    return std::abs(term.coefficient) * growth * std::exp(-term.exponent * inner * inner);
  }

  void cover(double inner, double outer) {
    double potential = 0, potentialExponent = 0, productExponent = 0;
    for (const EcpTerm& term : terms_) {
      const double value = largestValue(term, inner, outer);
      potential += value;
      if (significantDecay(value) > 0) potentialExponent = std::max(potentialExponent, term.exponent);
    }
    if (potentialExponent == 0) return;
    const RadialPanel panel{inner, outer, std::min(significantDecay(potential), kFullDecay)};
    for (const Atom& atom : atoms_) {
      const double gap = panel.gapTo(atom.distance), alive = (panel.decay + kProductAllowance) / (gap * gap);
      productExponent = std::max(productExponent, std::min(2 * atom.largestExponent, alive));
    }
    if ((outer - inner) * std::sqrt(potentialExponent + productExponent) <= kPanelWidth)
      return panels_.push_back(panel);
    const double middle = 0.5 * (inner + outer);
    if (!(inner < middle && middle < outer)) {
      throw std::runtime_error("an exponent is too extreme for the core potential's radial quadrature");
    }
    cover(inner, middle);
    cover(middle, outer);
  }

  EcpChannel terms_;  // of all projectors
  std::vector<Atom> atoms_;
  double basisReach_ = 0;
  std::vector<RadialPanel> panels_;
};

}  // namespace

void RadialPanel::appendPoints(std::vector<double>& radii, std::vector<double>& weights) const {
  static const auto rule = gaussLegendre();
  const double halfWidth = 0.5 * (outer - inner);
  for (const auto& [node, weight] : rule) {
    radii.push_back(inner + halfWidth * (1 + node));
    weights.push_back(halfWidth * weight);
  }
}

std::vector<RadialPanel> radialPanels(const EcpPlan& plan, const EcpCentre& centre) {
  return PanelBuilder(plan, centre).build();
}

}  // namespace cuest
