// JavaScript values as C arguments: one conversion for each kind of type.
#pragma once

#include <napi.h>

#include <cstdint>
#include <type_traits>

// The first byte of a typed array. This also moves a small array out of the garbage collector's heap, where it could
// change place.
inline void* dataOf(const Napi::Value& array) {
  void* data = nullptr;
  if (napi_get_typedarray_info(array.Env(), array, nullptr, nullptr, &data, nullptr, nullptr) != napi_ok) {
    throw Napi::TypeError::New(array.Env(), "expected an address or a typed array");
  }
  return data;
}

// An integer is a number or a bigint; a pointer is either of those, or a typed array.
template <class T>
T fromJs(const Napi::Value& value) {
  if constexpr (std::is_floating_point_v<T>) {
    return value.As<Napi::Number>().DoubleValue();
  } else {
    int64_t bits = 0;
    if (napi_get_value_int64(value.Env(), value, &bits) != napi_ok) {
      if constexpr (std::is_pointer_v<T>) {
        if (!value.IsBigInt()) return static_cast<T>(dataOf(value));
      }
      bool lossless = false;
      bits = value.As<Napi::BigInt>().Int64Value(&lossless);
    }
    if constexpr (std::is_pointer_v<T>) {
      return reinterpret_cast<T>(bits);
    } else {
      return static_cast<T>(bits);
    }
  }
}

inline Napi::Number addressToJs(Napi::Env env, const void* address) {
  return Napi::Number::New(env, static_cast<double>(reinterpret_cast<uintptr_t>(address)));
}
