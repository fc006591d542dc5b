#include "kernels/grid/lebedev.h"

#include <algorithm>
#include <map>
#include <numbers>
#include <vector>

namespace cuest {
namespace {

// The points that the symmetries of the octahedron make of one generator, 0 <= x <= y <= z.
struct Orbit {
  size_t ruleSize;
  std::array<double, 3> generator;
  double weight;
};

constexpr Orbit kOrbits[] = {
#include "kernels/grid/data/lebedev_orbits.inc"
};

void appendOrbit(const Orbit& orbit, std::vector<SpherePoint>& rule) {
  std::array<double, 3> permuted = orbit.generator;
  do {
    const size_t first = rule.size();
    rule.push_back({permuted, 4 * std::numbers::pi * orbit.weight});
    for (size_t axis = 0; axis < 3; ++axis) {
      if (permuted[axis] == 0) continue;
      for (size_t i = first, end = rule.size(); i < end; ++i) {
        SpherePoint mirrored = rule[i];
        mirrored.direction[axis] = -mirrored.direction[axis];
        rule.push_back(mirrored);
      }
    }
  } while (std::ranges::next_permutation(permuted).found);
}

std::map<size_t, std::vector<SpherePoint>> expandRules() {
  std::map<size_t, std::vector<SpherePoint>> rules;
  for (const Orbit& orbit : kOrbits) {
    rules[orbit.ruleSize].reserve(orbit.ruleSize);
    appendOrbit(orbit, rules[orbit.ruleSize]);
  }
  return rules;
}

}  // namespace

std::span<const SpherePoint> lebedevRule(size_t numPoints) {
  // Never destroyed, since a call on another thread may outlast the process's exit handlers.
  static const auto& rules = *new auto(expandRules());
  const auto found = rules.find(numPoints);
  return found == rules.end() ? std::span<const SpherePoint>() : found->second;
}

}  // namespace cuest
