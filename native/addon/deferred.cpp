#include "native/addon/deferred.h"

#include <unordered_map>

#include "native/addon/addon.h"
#include "native/addon/convert.h"

namespace {

struct Deferred {
  std::unordered_map<int64_t, std::function<void()>> actions;
  int64_t lastTicket = 0;

  // Node has waited for the thread's background calls by now.
  ~Deferred() {
    for (const auto& [ticket, action] : actions) action();
  }
};

auto extract(const Napi::CallbackInfo& info) {
  return info.Env().GetInstanceData<Deferred>()->actions.extract(fromJs<int64_t>(info[0]));
}

void run(const Napi::CallbackInfo& info) {
  if (const auto entry = extract(info)) entry.mapped()();
}

void drop(const Napi::CallbackInfo& info) { extract(info); }

}  // namespace

Napi::Value defer(Napi::Env env, std::function<void()> action) {
  Deferred& deferred = *env.GetInstanceData<Deferred>();
  deferred.actions.emplace(++deferred.lastTicket, std::move(action));
  return Napi::Number::New(env, static_cast<double>(deferred.lastTicket));
}

void registerDeferred(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new Deferred);
  exports["runDeferred"] = Napi::Function::New<run>(env);
  exports["dropDeferred"] = Napi::Function::New<drop>(env);
}
