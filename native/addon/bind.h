// Exposes C functions to JavaScript with positional arguments, converted by their C types.
#pragma once

#include <functional>
#include <string>
#include <tuple>
#include <utility>

#include "generated/include/cuest_ext.h"
#include "native/addon/convert.h"
#include "native/addon/deferred.h"

// Runs a call on Node's thread pool, and resolves to { status, error }. The caller keeps the arguments' memory alive.
Napi::Value startInBackground(Napi::Env env, std::function<cuestStatus_t()> call);

class Binder {
 public:
  Binder(Napi::Env env, Napi::Object exports)
      : env_(env),
        functions_(Napi::Object::New(env)),
        asyncFunctions_(Napi::Object::New(env)),
        deferredFunctions_(Napi::Object::New(env)) {
    exports["functions"] = functions_;
    exports["asyncFunctions"] = asyncFunctions_;
    exports["deferredFunctions"] = deferredFunctions_;
  }

  template <class Result, class... Arguments>
  void bind(const char* name, Result (*function)(Arguments...)) {
    functions_[name] = Napi::Function::New<call<Result, Arguments...>>(env_, name, reinterpret_cast<void*>(function));
  }

  template <class... Arguments>
  void bindAsync(const char* name, cuestStatus_t (*function)(Arguments...)) {
    asyncFunctions_[name] =
        Napi::Function::New<later<startInBackground, Arguments...>>(env_, name, reinterpret_cast<void*>(function));
  }

  template <class... Arguments>
  void bindDeferred(const char* name, cuestStatus_t (*function)(Arguments...)) {
    deferredFunctions_[name] =
        Napi::Function::New<later<defer, Arguments...>>(env_, name, reinterpret_cast<void*>(function));
  }

 private:
  template <class... Arguments>
  static std::tuple<Arguments...> convert(const Napi::CallbackInfo& info) {
    return [&]<size_t... index>(std::index_sequence<index...>) {
      return std::tuple<Arguments...>(fromJs<Arguments>(info[index])...);
    }(std::index_sequence_for<Arguments...>());
  }

  template <class Result, class... Arguments>
  static Napi::Value call(const Napi::CallbackInfo& info) {
    const Result result =
        std::apply(reinterpret_cast<Result (*)(Arguments...)>(info.Data()), convert<Arguments...>(info));
    if constexpr (std::is_pointer_v<Result>) {
      return Napi::String::New(info.Env(), result);
    } else {
      return Napi::Number::New(info.Env(), result);
    }
  }

  template <auto schedule, class... Arguments>
  static Napi::Value later(const Napi::CallbackInfo& info) {
    const auto function = reinterpret_cast<cuestStatus_t (*)(Arguments...)>(info.Data());
    return schedule(info.Env(),
                    [function, values = convert<Arguments...>(info)] { return std::apply(function, values); });
  }

  Napi::Env env_;
  Napi::Object functions_;
  Napi::Object asyncFunctions_;
  Napi::Object deferredFunctions_;
};
