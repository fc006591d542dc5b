// The live objects. A handle is a number that is never used again and never dereferenced, so a destroyed or foreign
// one is merely not found.
#pragma once

#include "native/runtime/checks.h"
#include "native/runtime/object.h"

namespace cuest {

void* registerObject(std::shared_ptr<Object> object);

std::shared_ptr<Object> findObject(const char* argument, const void* handle, const Kind& kind);

// Null if there is none.
std::shared_ptr<Object> peekObject(const void* handle);

// 1 for the first handle that was given out, and so on; 0 for what never was one.
uint64_t serialOf(const void* handle);

void destroyObject(const char* argument, const void* handle, const Kind& kind);

// Refuses an object if one that it needs is destroyed.
std::shared_ptr<Object> requireUsable(const char* argument, std::shared_ptr<Object> object);

template <class T>
void findObjects(const char* argument, void* const* handles, size_t count, const Kind& kind,
                 std::vector<Ref<T>>& found) {
  for (size_t i = 0; i < count; ++i) {
    const std::string element = elementName(argument, i);
    requireNonNull(element.c_str(), handles[i], CUEST_STATUS_NULL_POINTER);
    found.push_back(findObject(element.c_str(), handles[i], kind));
  }
}

}  // namespace cuest
