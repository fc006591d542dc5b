// The checks that generated entry points are made of.
#pragma once

#include <functional>
#include <span>

#include "generated/native/types.h"
#include "native/runtime/call.h"

namespace cuest {

void requireNonNull(const char* argument, const void* pointer, cuestStatus_t status);

void requireFinite(const char* argument, double value);

void requireFiniteResult(const char* argument, std::span<const double> values);

// The number of elements that a shape gives, if memory could hold so many.
size_t lengthOf(const char* argument, double count);

[[noreturn]] void refuseValue(const std::string& subject, double value, const char* expected, cuestStatus_t status);

std::string elementName(const char* argument, size_t index);

template <class Enum>
void requireMember(const char* argument, Enum value, cuestStatus_t status) {
  if (!isMember(value)) refuseValue(argument, value, "a member of its enum", status);
}

template <class Compare>
void requireRule(const char* argument, double value, Compare holds, double bound, const char* rule,
                 cuestStatus_t status) {
  if (!holds(value, bound)) refuseValue(argument, value, rule, status);
}

template <class T, class Compare>
void requireRule(const char* argument, std::span<const T> values, Compare holds, double bound, const char* rule,
                 cuestStatus_t status) {
  for (size_t i = 0; i < values.size(); ++i) {
    const auto value = static_cast<double>(values[i]);
    if (!holds(value, bound)) refuseValue(elementName(argument, i), value, rule, status);
  }
}

template <class Term>
double sumOver(size_t count, const Term& term) {
  double sum = 0;
  for (size_t i = 0; i < count; ++i) sum += term(i);
  return sum;
}

}  // namespace cuest
