#include "native/trace/record.h"

#include <pthread.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "generated/include/cuest_ext.h"
#include "kernels/core/parallel.h"
#include "native/runtime/registry.h"
#include "native/trace/folder.h"

namespace cuest::trace {
namespace {

constexpr int kFormatVersion = 1;
// A pointer that is not null, but that the call neither read nor wrote through.
constexpr const char* kUnused = "\"unused\"";

std::string stringJson(std::string_view text) {
  std::string json = "\"";
  for (const char character : text) {
    const bool isPlain = static_cast<unsigned char>(character) >= ' ' && character != '"' && character != '\\';
    char escaped[8];
    std::snprintf(escaped, sizeof escaped, isPlain ? "%c" : "\\u%04x", character);
    json += escaped;
  }
  return json + '"';
}

std::string realJson(double value) {
  if (std::isfinite(value)) return numberText(value);
  return stringJson(std::isnan(value) ? "NaN" : value > 0 ? "Infinity" : "-Infinity");
}

// A long double holds every 64-bit integer. Past 2^53 a JSON number would not.
std::string integerJson(long double value) {
  const std::string digits = value < 0 ? std::to_string(int64_t(value)) : std::to_string(uint64_t(value));
  return value < 0x1p53 ? digits : stringJson(digits);
}

std::string attributeJson(const AttributeRef& attribute) {
  if (attribute.text) return stringJson(*attribute.text);
  return attribute.isReal ? realJson(static_cast<double>(attribute.number)) : integerJson(attribute.number);
}

std::string sizesJson(size_t host, size_t device) {
  return "{\"host\":" + integerJson(host) + ",\"device\":" + integerJson(device) + "}";
}

std::string handleJson(const void* handle, bool withAttributes) {
  if (!handle) return "null";
  std::string json = "{\"handle\":" + std::to_string(serialOf(handle));
  if (const auto object = withAttributes ? peekObject(handle) : nullptr) {
    std::string fields;
    for (int number = 0; number <= object->kind.lastAttribute; ++number) {
      const AttributeRef attribute = object->attribute(number);
      if (attribute.name)
        fields += (fields.empty() ? "" : ",") + stringJson(attribute.name) + ":" + attributeJson(attribute);
    }
    json += ",\"attributes\":{" + fields + "}";
  }
  return json + "}";
}

const char* requestedPath() {
  const char* path = std::getenv("CUEST_TRACE");
  return path && *path ? path : nullptr;
}

// Made by the first call, so that a program which only loads the library leaves no trace. Never destroyed: clients call
// from exit handlers.
Folder& folder() {
  static Folder* const instance = [] {
    const std::string path = requestedPath() ? requestedPath() : "";
    auto* opened = new Folder(path);
    if (!std::filesystem::equivalent(opened->path(), path)) {
      std::fprintf(stderr, "cuest: %s has a trace already; recording in %s\n", path.c_str(), opened->path().c_str());
    }
    // A child's calls would mingle with its parent's.
    pthread_atfork(nullptr, nullptr, [] { isOn = false; });
    opened->appendLine("{\"format\":\"cuest-trace\",\"version\":" + std::to_string(kFormatVersion) + ",\"cuest\":" +
                       std::to_string(CUEST_VERSION) + ",\"threads\":" + std::to_string(numWorkers()) + "}");
    return opened;
  }();
  return *instance;
}

template <class Action>
void attempt(const Action& action) noexcept {
  try {
    if (isOn) action();
  } catch (const std::exception& error) {
    if (isOn.exchange(false)) std::fprintf(stderr, "cuest: the trace in CUEST_TRACE ends here: %s\n", error.what());
  }
}

}  // namespace

std::atomic<bool> isOn = requestedPath() != nullptr;

template <class Json>
void Record::add(const char* name, const Json& json) noexcept {
  attempt([&] { line_ += (line_.back() == '{' ? "" : ",") + stringJson(name) + ":" + json(); });
}

template <class Json>
void Record::addOutput(const char* name, const void* pointer, const Json& json) noexcept {
  add(name, [&] { return !pointer ? "null" : succeeded_ ? json() : kUnused; });
}

void Record::keepArray(const char* name, const char* type, std::span<const double> shape,
                       std::span<const std::byte> bytes) noexcept {
  if (!bytes.data()) return;
  attempt([&] {
    const std::vector<size_t> lengths(shape.begin(), shape.end());
    const std::string file =
        folder().storeArray(type, lengths, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    kept_.push_back({name, "{\"file\":" + stringJson(file) + "}"});
  });
}

void Record::keepHandles(const char* name, void* const* handles, size_t count) noexcept {
  attempt([&] {
    std::string serials;
    for (size_t i = 0; i < count; ++i) serials.append(i ? "," : "").append(std::to_string(serialOf(handles[i])));
    kept_.push_back({name, "{\"handles\":[" + serials + "]}"});
  });
}

void Record::begin(const char* function, cuestStatus_t status) noexcept {
  succeeded_ = status == CUEST_STATUS_SUCCESS;
  attempt([&] {
    line_ = "{\"function\":" + stringJson(function) + ",\"status\":" + std::to_string(status) +
            (succeeded_ ? "" : ",\"error\":" + stringJson(lastError())) + ",\"arguments\":{";
  });
}

void Record::real(const char* name, double value) noexcept {
  add(name, [&] { return realJson(value); });
}

void Record::integer(const char* name, long double value) noexcept {
  add(name, [&] { return integerJson(value); });
}

void Record::handle(const char* name, const void* handle, bool withAttributes) noexcept {
  add(name, [&] { return handleJson(handle, withAttributes); });
}

void Record::newHandle(const char* name, void* const* handle) noexcept {
  addOutput(name, handle, [&] { return handleJson(*handle, false); });
}

void Record::array(const char* name, const void* pointer) noexcept {
  const auto kept = std::ranges::find(kept_, name, &Kept::name);
  add(name, [&] { return !pointer ? "null" : kept == kept_.end() ? kUnused : kept->json; });
}

void Record::boxed(const char* name, const void* pointer, double value) noexcept {
  addOutput(name, pointer, [&] { return "{\"value\":" + realJson(value) + "}"; });
}

// After a query or a configure that succeeded, the object holds the value that was passed.
void Record::attribute(const char* name, const void* value, const void* owner, int attribute) noexcept {
  addOutput(name, value, [&] {
    const auto object = peekObject(owner);
    return object ? "{\"value\":" + attributeJson(object->attribute(attribute)) + "}" : kUnused;
  });
}

void Record::sizes(const char* name, const cuestWorkspace_t* workspace) noexcept {
  add(name, [&] {
    return workspace ? sizesJson(workspace->hostBufferSizeInBytes, workspace->deviceBufferSizeInBytes) : "null";
  });
}

void Record::sizes(const char* name, const cuestWorkspaceDescriptor_t* descriptor, bool isOutput) noexcept {
  const auto json = [&] { return sizesJson(descriptor->hostBufferSizeInBytes, descriptor->deviceBufferSizeInBytes); };
  if (isOutput) return addOutput(name, descriptor, json);
  add(name, [&] { return descriptor ? json() : "null"; });
}

void Record::write() noexcept {
  attempt([&] { folder().appendLine(line_ + "}}"); });
}

}  // namespace cuest::trace
