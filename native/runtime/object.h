// What stands behind a handle.
#pragma once

#include <algorithm>
#include <atomic>
#include <initializer_list>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace cuest {

enum class Family { kObjects, kParameters, kResults };

struct Kind {
  Family family;
  int tag;
  const char* name;
  int lastAttribute = -1;
};

// Where an attribute's value is kept. Empty for an unknown attribute.
struct AttributeRef {
  AttributeRef() = default;
  AttributeRef(const char* shortName, std::string& value) : name(shortName), text(&value), size(sizeof(char*)) {}
  template <class T>
  AttributeRef(const char* shortName, T& value)
      : name(shortName), bytes(&value), size(sizeof(T)), isReal(std::is_floating_point_v<T>) {
    if constexpr (std::is_pointer_v<T>) {
      number = reinterpret_cast<uintptr_t>(value);
    } else {
      number = value;
    }
  }

  const char* name = nullptr;
  void* bytes = nullptr;
  std::string* text = nullptr;
  size_t size = 0;  // as the caller sees it
  bool isReal = false;
  long double number = 0;  // the value when this was made, which every type fits
};

class Object {
 public:
  struct Dimension {
    std::string_view name;
    double value;
  };

  struct Parent {
    const char* argument;
    std::shared_ptr<const Object> object;
  };

  explicit Object(const Kind& objectKind) : kind(objectKind) {}
  Object(const Object&) = delete;
  Object& operator=(const Object&) = delete;
  virtual ~Object() = default;

  virtual AttributeRef attribute(int number) = 0;

  // The generator has checked that the name exists.
  double dimension(std::string_view name) const { return std::ranges::find(dimensions, name, &Dimension::name)->value; }

  const Kind kind;
  // The entry point sets these two from the spec.
  std::vector<Dimension> dimensions;
  std::vector<Parent> parents;
  // Its handle is gone, and perhaps its workspace. The object itself lasts as long as a call or a child refers to it.
  std::atomic<bool> destroyed = false;
};

template <class Attributes>
struct ObjectWith : Object {
  explicit ObjectWith(Attributes values = {}) : Object(Attributes::kKind), attributes(std::move(values)) {}
  AttributeRef attribute(int number) override { return attributes.find(number); }

  Attributes attributes;
};

// A shared reference to an object whose kind is checked. T need be complete only where it is dereferenced, so the entry
// points do not depend on the kernels.
template <class T>
class Ref {
 public:
  Ref() = default;
  Ref(std::shared_ptr<Object> object) : object_(std::move(object)) {}

  T& operator*() const { return static_cast<T&>(*object_); }
  T* operator->() const { return &**this; }
  const Object& object() const { return *object_; }
  const std::shared_ptr<Object>& shared() const { return object_; }

 private:
  std::shared_ptr<Object> object_;
};

constexpr bool isAmong(int value, std::initializer_list<int> values) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

}  // namespace cuest
