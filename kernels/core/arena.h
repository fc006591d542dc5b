#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <type_traits>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

namespace cuest {

// No machine addresses more, and every size below it is exact as a JavaScript number.
inline constexpr size_t kMaxBytes = size_t{1} << 52;

// The product of counts. Throws std::length_error past kMaxBytes.
template <class... Counts>
size_t checkedProduct(Counts... counts) {
  size_t product = 1;
  const bool overflows = (__builtin_mul_overflow(product, static_cast<size_t>(counts), &product) || ...);
  if (overflows || product > kMaxBytes) throw std::length_error("an array would be larger than any memory");
  return product;
}

constexpr size_t roundUp(size_t count, size_t multiple) { return (count + multiple - 1) / multiple * multiple; }
constexpr size_t ceilDivide(size_t count, size_t divisor) { return (count + divisor - 1) / divisor; }

// Hands out consecutive pieces of a workspace and counts what was asked of it. A call first lays out all its arrays and
// touches none; it goes on to work only if they fit. A query is the same layout on an arena with no buffer.
class Arena {
 public:
  static constexpr size_t kAlignment = 64;

  Arena() = default;
  Arena(uintptr_t buffer, size_t capacity) : start_(roundUp(buffer, kAlignment)), capacity_(capacity) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;

  // An uninitialised array whose length is the product of `counts`.
  template <class T, class... Counts>
  std::span<T> take(Counts... counts) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= kAlignment);
    const size_t bytes = checkedProduct(sizeof(T), counts...);
    T* data = reinterpret_cast<T*>(start_ + used_);
    used_ = checkedProduct(used_ + roundUp(bytes, kAlignment));
#ifdef __SANITIZE_ADDRESS__
    // A guard after each piece, so that an overrun into the next one is caught.
    used_ += kAlignment;
    const uintptr_t end = reinterpret_cast<uintptr_t>(data) + bytes;
    if (fits()) ASAN_POISON_MEMORY_REGION(reinterpret_cast<void*>(end), (guarded_ = start_ + used_) - end);
#endif
    return {data, bytes / sizeof(T)};
  }

  // Includes the slack to align any buffer, so it does not depend on the buffer's address.
  size_t requiredBytes() const { return used_ == 0 ? 0 : used_ + kAlignment; }
  size_t capacity() const { return capacity_; }
  bool fits() const { return requiredBytes() <= capacity_; }

 private:
  // Without a buffer, pieces get addresses that are not null and that nothing may read.
  uintptr_t start_ = kAlignment;
  size_t capacity_ = 0;
  size_t used_ = 0;

#ifdef __SANITIZE_ADDRESS__
  uintptr_t guarded_ = start_;

 public:
  ~Arena() { ASAN_UNPOISON_MEMORY_REGION(reinterpret_cast<void*>(start_), guarded_ - start_); }
#endif
};

}  // namespace cuest
