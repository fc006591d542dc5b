#include "native/runtime/error.h"

#include <charconv>
#include <cstdio>
#include <new>

namespace cuest {
namespace {

// A fixed buffer, so that running out of memory can be reported too.
thread_local char lastErrorText[512];

}  // namespace

cuestStatus_t reportFailure(const char* function) noexcept {
  const auto report = [&](cuestStatus_t status, const char* reason) {
    std::snprintf(lastErrorText, sizeof lastErrorText, "%s: %s", function, reason);
    return status;
  };
  try {
    throw;
  } catch (const Refusal& refusal) {
    return report(refusal.status, refusal.what());
  } catch (const std::bad_alloc&) {
    return report(CUEST_STATUS_EXCEPTION, "out of memory");
  } catch (const std::length_error& error) {
    return report(CUEST_STATUS_UNSUPPORTED_ARGUMENT, error.what());
  } catch (const std::exception& error) {
    return report(CUEST_STATUS_EXCEPTION, error.what());
  } catch (...) {
    return report(CUEST_STATUS_UNKNOWN_ERROR, "a failure of unknown cause");
  }
}

const char* lastError() noexcept { return lastErrorText; }

std::string numberText(double value) {
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, value).ptr};
}

}  // namespace cuest
