#include "kernels/core/isa.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace cuest {
namespace {

constexpr std::array kNames = {"baseline", "avx2", "avx512"};

// The features that Highway compiles its AVX2 and AVX3 targets for.
InstructionSet widestSupported() {
#ifdef __x86_64__
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2")) {
    const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                        __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
    return avx512 ? InstructionSet::kAvx512 : InstructionSet::kAvx2;
  }
#endif
  return InstructionSet::kBaseline;
}

InstructionSet widestAllowed() {
  const char* setting = std::getenv("CUEST_ISA");
  if (!setting || !*setting) return InstructionSet::kAvx512;
  const auto found = std::ranges::find(kNames, std::string(setting));
  if (found == kNames.end()) {
    throw std::invalid_argument("CUEST_ISA is \"" + std::string(setting) + "\"; it must be avx512, avx2 or baseline");
  }
  return static_cast<InstructionSet>(found - kNames.begin());
}

}  // namespace

InstructionSet instructionSet() {
  static const InstructionSet chosen = std::min(widestSupported(), widestAllowed());
  return chosen;
}

const char* instructionSetName() { return kNames[static_cast<size_t>(instructionSet())]; }

}  // namespace cuest
