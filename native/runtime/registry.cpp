#include "native/runtime/registry.h"

#include <mutex>
#include <unordered_map>

namespace cuest {
namespace {

struct Registry {
  std::mutex mutex;
  std::unordered_map<const void*, std::shared_ptr<Object>> objects;
  // Above the 47 bits of a user-space address, so no real pointer is taken for a handle; below 2^53, so exact in
  // JavaScript.
  uintptr_t next = uintptr_t{1} << 48;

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

}  // namespace

void* registerObject(std::shared_ptr<Object> object) {
  const std::lock_guard lock(registry().mutex);
  void* handle = reinterpret_cast<void*>(registry().next += 8);
  registry().objects.emplace(handle, std::move(object));
  return handle;
}

std::shared_ptr<Object> findObject(const char* argument, const void* handle, const Kind& kind) {
  const std::lock_guard lock(registry().mutex);
  return registry().find(argument, handle, kind)->second;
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
