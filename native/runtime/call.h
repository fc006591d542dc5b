// What the body of a call works with.
#pragma once

#include <functional>
#include <span>

#include "kernels/core/arena.h"
#include "native/runtime/error.h"

namespace cuest {

// A body with workspaces refuses what it must, lays out its memory, and returns the rest of its job as a closure. A
// query drops the closure; a call runs it if the memory fits. The body's arguments outlive the closure; its local
// variables do not.
template <class Result = void>
using Work = std::function<Result()>;

// Refuses NaN, infinity and what is beyond MAX_MAGNITUDE. Entry points do this for every input but a nullable device
// array.
void requireFinite(const char* argument, std::span<const double> values);

}  // namespace cuest
