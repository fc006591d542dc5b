#pragma once

#include <atomic>

#include "generated/native/types.h"

namespace cuest {

struct HandleObject : HandleBase {
  struct ComputeCapability {
    uint32_t major, minor;
  };

  explicit HandleObject(HandleParameters given) : parameters(std::move(given)) {}

  const HandleParameters parameters;
  std::atomic<cuestMathMode_t> mathMode = CUEST_DEFAULT_MATH_MODE;
  std::atomic<ComputeCapability> computeCapability = ComputeCapability{0, 0};
};

}  // namespace cuest
