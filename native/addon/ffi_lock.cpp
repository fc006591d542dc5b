// ffi-rs keeps its open libraries in one table for the whole process and takes no lock, so a worker that opens one
// could move the table under the call of another. JavaScript has no lock that all workers find by themselves.
#include <mutex>
#include <shared_mutex>

#include "native/addon/addon.h"

namespace {

// Never destroyed: a worker may still be in a call when the process exits.
auto& table = *new std::shared_mutex;
// Holds new calls back while a writer waits, which a steady stream of them would otherwise starve.
auto& turnstile = *new std::mutex;

// Calls info[0] with info[1].
template <class Lock>
Napi::Value callLocked(const Napi::CallbackInfo& info) {
  std::unique_lock turn(turnstile);
  const Lock lock(table);
  turn.unlock();
  return info[0].As<Napi::Function>().Call({info[1]});
}

}  // namespace

void registerFfiLock(Napi::Env env, Napi::Object exports) {
  exports["withSharedLock"] = Napi::Function::New<callLocked<std::shared_lock<std::shared_mutex>>>(env);
  exports["withExclusiveLock"] = Napi::Function::New<callLocked<std::unique_lock<std::shared_mutex>>>(env);
}
