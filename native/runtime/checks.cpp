#include "native/runtime/checks.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace cuest {
namespace {

// The index of the first NaN or infinity, or the size. One that has all exponent bits set carries into the sign bit
// when its exponent is raised, a test that vectorises on any processor.
size_t firstNonFinite(std::span<const double> values) {
  constexpr uint64_t kExponentOne = uint64_t{1} << 52, kExponentMask = 0x7ff * kExponentOne;
  uint64_t carries = 0;
  for (const double value : values) carries |= (std::bit_cast<uint64_t>(value) & kExponentMask) + kExponentOne;
  if (carries >> 63 == 0) return values.size();
  return std::ranges::find_if(values, [](double value) { return !std::isfinite(value); }) - values.begin();
}

}  // namespace

void requireNonNull(const char* argument, const void* pointer, cuestStatus_t status) {
  if (!pointer) throw Refusal(status, std::string(argument) + " is null");
}

void refuseValue(const std::string& subject, double value, const char* expected, cuestStatus_t status) {
  throw Refusal(status, subject + " is " + numberText(value) + ", but must be " + expected);
}

std::string elementName(const char* argument, size_t index) {
  return std::string(argument) + "[" + std::to_string(index) + "]";
}

void requireFinite(const char* argument, double value) {
  if (!std::isfinite(value)) refuseValue(argument, value, "finite", CUEST_STATUS_INVALID_ARGUMENT);
}

void requireFinite(const char* argument, std::span<const double> values) {
  const size_t index = firstNonFinite(values);
  if (index < values.size()) requireFinite(elementName(argument, index).c_str(), values[index]);
}

void requireFiniteResult(const char* argument, std::span<const double> values) {
  const size_t index = firstNonFinite(values);
  if (index == values.size()) return;
  throw Refusal(CUEST_STATUS_EXCEPTION, elementName(argument, index) + " is not finite: the inputs are too extreme");
}

size_t lengthOf(const char* argument, double count) {
  if (count <= kMaxBytes / sizeof(double)) return static_cast<size_t>(count);
  throw Refusal(CUEST_STATUS_UNSUPPORTED_ARGUMENT, std::string(argument) + " would be larger than any memory");
}

}  // namespace cuest
