#include "native/runtime/checks.h"

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cmath>

#include "generated/native/limits.h"

namespace cuest {
namespace {

// The index of the first NaN or magnitude above the limit, or the size. Magnitudes are ordered as their bits are, with
// NaN last, and a subtraction of integers vectorises on any processor.
size_t firstBeyond(double limit, std::span<const double> values) {
  constexpr uint64_t kSign = uint64_t{1} << 63;
  uint64_t borrows = 0;
  for (const double value : values)
    borrows |= std::bit_cast<uint64_t>(limit) - (std::bit_cast<uint64_t>(value) & ~kSign);
  if (!(borrows & kSign)) return values.size();
  return std::ranges::find_if(values, [&](double value) { return !(std::abs(value) <= limit); }) - values.begin();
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
  const size_t index = firstBeyond(limits::kMaxMagnitude, values);
  if (index == values.size()) return;
  const std::string element = elementName(argument, index);
  requireFinite(element.c_str(), values[index]);
  refuseValue(element, values[index], "within MAX_MAGNITUDE", CUEST_STATUS_UNSUPPORTED_ARGUMENT);
}

void requireFiniteResult(const char* argument, std::span<const double> values) {
  const size_t index = firstBeyond(DBL_MAX, values);
  if (index == values.size()) return;
  throw Refusal(CUEST_STATUS_EXCEPTION, elementName(argument, index) + " is not finite: the inputs are too extreme");
}

size_t lengthOf(const char* argument, double count) {
  if (count <= kMaxBytes / sizeof(double)) return static_cast<size_t>(count);
  throw Refusal(CUEST_STATUS_UNSUPPORTED_ARGUMENT, std::string(argument) + " would be larger than any memory");
}

}  // namespace cuest
