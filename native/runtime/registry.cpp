#include "native/runtime/registry.h"

#include <pthread.h>

#include <mutex>
#include <unordered_map>

namespace cuest {
namespace {

// A handle is this plus its serial: above the 47 bits of a user-space address, so that no real pointer is taken for
// one, and below 2^53, so exact in JavaScript.
constexpr uintptr_t kHandleBase = uintptr_t{1} << 48;

struct Registry {
  std::mutex mutex;
  std::unordered_map<const void*, std::shared_ptr<Object>> objects;
  uint64_t lastSerial = 0;

  auto find(const char* argument, const void* handle, const Kind& kind) {
    const auto found = objects.find(handle);
    if (found == objects.end()) {
      throw Refusal(CUEST_STATUS_INVALID_TYPE, std::string(argument) + " is destroyed, or no handle of this library");
    }
    const Kind& actual = found->second->kind;
    if (actual.family != kind.family || actual.tag != kind.tag) {
      throw Refusal(CUEST_STATUS_INVALID_TYPE, std::string(argument) + " is a " + actual.name + ", not a " + kind.name);
    }
    return found;
  }
};

// Never destroyed: clients free their objects in exit handlers and static destructors.
Registry& registry() {
  static Registry* const instance = new Registry;
  return *instance;
}

// The child of a fork must not inherit a lock that another thread holds.
void unlock() { registry().mutex.unlock(); }
const int forkHandler = pthread_atfork([] { registry().mutex.lock(); }, unlock, unlock);

}  // namespace

void* registerObject(std::shared_ptr<Object> object) {
  const std::lock_guard lock(registry().mutex);
  void* handle = reinterpret_cast<void*>(kHandleBase + ++registry().lastSerial);
  registry().objects.emplace(handle, std::move(object));
  return handle;
}

std::shared_ptr<Object> findObject(const char* argument, const void* handle, const Kind& kind) {
  const std::lock_guard lock(registry().mutex);
  return registry().find(argument, handle, kind)->second;
}

std::shared_ptr<Object> peekObject(const void* handle) {
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().objects.find(handle);
  return found == registry().objects.end() ? nullptr : found->second;
}

uint64_t serialOf(const void* handle) {
  const std::lock_guard lock(registry().mutex);
  const uint64_t serial = reinterpret_cast<uintptr_t>(handle) - kHandleBase;
  return serial <= registry().lastSerial ? serial : 0;
}

void destroyObject(const char* argument, const void* handle, const Kind& kind) {
  std::shared_ptr<Object> object;  // freed after the lock is released
  const std::lock_guard lock(registry().mutex);
  const auto found = registry().find(argument, handle, kind);
  object = std::move(found->second);
  object->destroyed = true;
  registry().objects.erase(found);
}

static void requireParents(const char* argument, const Object& object) {
  for (const Object::Parent& parent : object.parents) {
    if (parent.object->destroyed) {
      throw Refusal(CUEST_STATUS_INVALID_PLAN,
                    std::string("the ") + parent.argument + " that " + argument + " needs is destroyed");
    }
    requireParents(argument, *parent.object);
  }
}

std::shared_ptr<Object> requireUsable(const char* argument, std::shared_ptr<Object> object) {
  requireParents(argument, *object);
  return object;
}

}  // namespace cuest
