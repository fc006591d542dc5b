#pragma once

#include <cstddef>

namespace cuest {

enum class InstructionSet { kBaseline, kAvx2, kAvx512 };

// The widest set that the processor has and CUEST_ISA allows. Throws std::invalid_argument on an unknown CUEST_ISA.
InstructionSet instructionSet();

const char* instructionSetName();

// Doubles in the widest vector. An array padded to a multiple of it suits every instruction set.
inline constexpr size_t kMaxLanes = 8;

}  // namespace cuest
