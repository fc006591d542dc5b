#include "native/host/memory.h"

#include <cstdlib>
#include <cstring>

#include "native/addon/addon.h"
#include "native/addon/convert.h"
#include "native/addon/deferred.h"

namespace {

Napi::Value allocate(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto bytes = fromJs<int64_t>(info[0]);
  void* data = cuestHostAllocate(bytes);
  if (!data) return env.Undefined();
  const Napi::Value ticket = defer(env, [=] {
    cuestHostRelease(data, bytes);
    int64_t total = 0;
    napi_adjust_external_memory(env, -bytes, &total);
  });
  Napi::MemoryManagement::AdjustExternalMemory(env, bytes);
  Napi::Object result = Napi::Object::New(env);
  result["ticket"] = ticket;
  result["address"] = addressToJs(env, data);
  return result;
}

Napi::Value makeWeak(const Napi::CallbackInfo& info) {
  Napi::Reference<Napi::Value> reference = Napi::Weak(info[0]);
  reference.SuppressDestruct();
  return addressToJs(info.Env(), static_cast<napi_ref>(reference));
}

Napi::Value derefWeak(const Napi::CallbackInfo& info) {
  napi_value target = nullptr;
  napi_get_reference_value(info.Env(), fromJs<napi_ref>(info[0]), &target);
  return target ? Napi::Value(info.Env(), target) : info.Env().Undefined();
}

void deleteWeak(const Napi::CallbackInfo& info) { napi_delete_reference(info.Env(), fromJs<napi_ref>(info[0])); }

Napi::Value addressOf(const Napi::CallbackInfo& info) { return addressToJs(info.Env(), dataOf(info[0])); }

void copy(const Napi::CallbackInfo& info) {
  const auto bytes = fromJs<size_t>(info[2]);
  if (bytes > 0) std::memmove(fromJs<void*>(info[0]), fromJs<const void*>(info[1]), bytes);
}

Napi::Value readString(const Napi::CallbackInfo& info) {
  return Napi::String::New(info.Env(), fromJs<const char*>(info[0]));
}

void freeString(const Napi::CallbackInfo& info) { std::free(fromJs<void*>(info[0])); }

}  // namespace

void registerMemory(Napi::Env env, Napi::Object exports) {
  exports["allocate"] = Napi::Function::New<allocate>(env);
  exports["makeWeak"] = Napi::Function::New<makeWeak>(env);
  exports["derefWeak"] = Napi::Function::New<derefWeak>(env);
  exports["deleteWeak"] = Napi::Function::New<deleteWeak>(env);
  exports["addressOf"] = Napi::Function::New<addressOf>(env);
  exports["copy"] = Napi::Function::New<copy>(env);
  exports["readString"] = Napi::Function::New<readString>(env);
  exports["freeString"] = Napi::Function::New<freeString>(env);
}
