#pragma once

#include <stdexcept>
#include <string>

#include "generated/include/cuest.h"

namespace cuest {

// Ends a call with a status. The reason names the argument, and becomes the thread's last error.
class Refusal : public std::runtime_error {
 public:
  Refusal(cuestStatus_t refused, const std::string& reason) : std::runtime_error(reason), status(refused) {}

  cuestStatus_t status;
};

// Turns the exception in flight into a status and the thread's last error.
cuestStatus_t reportFailure(const char* function) noexcept;

const char* lastError() noexcept;

// No exception crosses the ABI.
template <class Action>
cuestStatus_t guarded(const char* function, const Action& action) noexcept {
  try {
    action();
    return CUEST_STATUS_SUCCESS;
  } catch (...) {
    return reportFailure(function);
  }
}

// The shortest text that reads back as the same number.
std::string numberText(double value);

}  // namespace cuest
