// The host stand-ins for bindings/cuda/. An array argument is a function that checks a use of it and gives its address.
#include <tuple>
#include <utility>

#include "native/addon/addon.h"
#include "native/addon/convert.h"
#include "native/host/blas.h"
#include "native/host/runtime.h"
#include "native/host/solver.h"

using namespace cuest::host;

namespace {

template <class T>
T argumentFromJs(const Napi::Value& value) {
  if constexpr (std::is_same_v<T, Buffer>) {
    return {[check = value.As<Napi::Function>()](const Use& use) {
      const Napi::Env env = check.Env();
      return fromJs<void*>(check({Napi::Value::From(env, static_cast<double>(use.bytes)),
                                  Napi::Value::From(env, use.alignment), Napi::Value::From(env, use.writes)}));
    }};
  } else {
    return fromJs<T>(value);
  }
}

template <class T>
Napi::Value resultToJs(Napi::Env env, T result) {
  if constexpr (std::is_same_v<T, Handle>) {
    return Napi::Value::From(env, static_cast<uintptr_t>(result));
  } else {
    return Napi::Value::From(env, result);
  }
}

template <class Result, class... Parameters>
Napi::Value invoke(Result (*function)(Parameters...), const Napi::CallbackInfo& info) {
  return [&]<size_t... Index>(std::index_sequence<Index...>) {
    if constexpr (std::is_void_v<Result>) {
      function(argumentFromJs<std::remove_cvref_t<Parameters>>(info[Index])...);
      return info.Env().Undefined();
    } else {
      return resultToJs(info.Env(), function(argumentFromJs<std::remove_cvref_t<Parameters>>(info[Index])...));
    }
  }(std::index_sequence_for<Parameters...>{});
}

// A refusal becomes an Error whose `statuses` has the status of each of the three libraries.
template <auto Function>
Napi::Value call(const Napi::CallbackInfo& info) {
  try {
    return invoke(Function, info);
  } catch (const Napi::Error&) {
    throw;
  } catch (const std::exception& exception) {
    const Fault fault = faultOf(exception);
    Napi::Object statuses = Napi::Object::New(info.Env());
    statuses["runtime"] = static_cast<int>(fault.runtime);
    statuses["blas"] = static_cast<int>(fault.blas);
    statuses["solver"] = static_cast<int>(fault.solver);
    Napi::Error error = Napi::Error::New(info.Env(), exception.what());
    error.Set("statuses", statuses);
    throw error;
  }
}

}  // namespace

void registerCuda(Napi::Env env, Napi::Object exports) {
  Napi::Object host = Napi::Object::New(env);
#define EXPORT(name) host[#name] = Napi::Function::New<call<name>>(env)
  EXPORT(runtimeVersion);
  EXPORT(errorName);
  EXPORT(errorString);
  EXPORT(deviceCount);
  EXPORT(setDevice);
  EXPORT(currentDevice);
  EXPORT(copy);
  EXPORT(fill);
  EXPORT(createStream);
  EXPORT(checkStream);
  EXPORT(destroyStream);
  EXPORT(createEvent);
  EXPORT(recordEvent);
  EXPORT(checkEvent);
  EXPORT(elapsedMilliseconds);
  EXPORT(destroyEvent);
  EXPORT(createBlas);
  EXPORT(destroyBlas);
  EXPORT(setBlasStream);
  EXPORT(setPointerMode);
  EXPORT(ddot);
  EXPORT(daxpy);
  EXPORT(dcopy);
  EXPORT(dscal);
  EXPORT(dgemm);
  EXPORT(dgeam);
  EXPORT(createSolver);
  EXPORT(destroySolver);
  EXPORT(setSolverStream);
  EXPORT(dsyevdBufferSize);
  EXPORT(dsyevd);
#undef EXPORT
  exports["host"] = host;
}
