// How the stand-ins receive memory and refuse arguments.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <type_traits>

#include "native/standins/include/cusolverDn.h"

#pragma GCC visibility push(default)
namespace cuest::host {

// One kind of failure, as each of the three libraries reports it.
struct Fault {
  cudaError_t runtime;
  cublasStatus_t blas;
  cusolverStatus_t solver;
};

constexpr Fault valueFault(cudaError_t runtime) {
  return {runtime, CUBLAS_STATUS_INVALID_VALUE, CUSOLVER_STATUS_INVALID_VALUE};
}

inline constexpr Fault kInvalidValue = valueFault(cudaErrorInvalidValue);
inline constexpr Fault kInvalidHandle{cudaErrorInvalidResourceHandle, CUBLAS_STATUS_NOT_INITIALIZED,
                                      CUSOLVER_STATUS_NOT_INITIALIZED};
inline constexpr Fault kOutOfMemory{cudaErrorMemoryAllocation, CUBLAS_STATUS_ALLOC_FAILED,
                                    CUSOLVER_STATUS_ALLOC_FAILED};
inline constexpr Fault kInternalError{cudaErrorUnknown, CUBLAS_STATUS_INTERNAL_ERROR, CUSOLVER_STATUS_INTERNAL_ERROR};

struct Error : std::runtime_error {
  Error(Fault kind, const std::string& reason) : std::runtime_error(reason), fault(kind) {}
  Fault fault;
};

inline Fault faultOf(const std::exception& exception) {
  if (const auto* error = dynamic_cast<const Error*>(&exception)) return error->fault;
  return dynamic_cast<const std::bad_alloc*>(&exception) ? kOutOfMemory : kInternalError;
}

inline void require(bool condition, const char* reason, Fault fault = kInvalidValue) {
  if (!condition) throw Error(fault, reason);
}

inline void requireAtLeast(const char* name, int64_t value, int64_t minimum) {
  if (value >= minimum) return;
  throw Error(kInvalidValue,
              std::string(name) + " is " + std::to_string(value) + " and must be at least " + std::to_string(minimum));
}

// What a call is about to do with one of its arguments.
struct Use {
  const char* name;
  size_t bytes;
  size_t alignment;
  bool writes;
};

// An array argument. What a call needs of it is worked out once, by the call; whether that is safe is decided by the
// caller's own record of allocations, which gives the address or throws.
struct Buffer {
  std::function<void*(const Use&)> reach;

  // T is const unless the call writes.
  template <class T>
  T* as(const char* name, size_t count = 1) const {
    if (count == 0) return nullptr;
    const size_t bytes = std::min(count, SIZE_MAX / sizeof(T)) * sizeof(T);
    return static_cast<T*>(reach({name, bytes, alignof(T), !std::is_const_v<T>}));
  }
};

}  // namespace cuest::host
#pragma GCC visibility pop
