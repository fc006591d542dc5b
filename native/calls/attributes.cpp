#include <cstring>
#include <new>

#include "generated/native/calls.h"

namespace cuest::calls {
namespace {

AttributeRef find(Object& object, int attribute, size_t size, cuestStatus_t ifUnknown) {
  const AttributeRef found = object.attribute(attribute);
  const auto subject = [&] { return "attribute " + std::to_string(attribute) + " of a " + object.kind.name; };
  if (found.size == 0) throw Refusal(ifUnknown, "there is no " + subject());
  if (found.size != size) {
    throw Refusal(CUEST_STATUS_INVALID_SIZE,
                  subject() + " has " + std::to_string(found.size) + " bytes, not " + std::to_string(size));
  }
  return found;
}

void copyOut(const AttributeRef& attribute, void* value) {
  if (attribute.text) {
    char* copy = strdup(attribute.text->c_str());
    if (!copy) throw std::bad_alloc();
    std::memcpy(value, &copy, sizeof copy);
  } else {
    std::memcpy(value, attribute.bytes, attribute.size);
  }
}

void copyIn(const AttributeRef& attribute, const void* value) {
  if (attribute.text) {
    const char* text = nullptr;
    std::memcpy(&text, value, sizeof text);
    if (!text) throw Refusal(CUEST_STATUS_NULL_POINTER, "the string that attributeValue points to is null");
    *attribute.text = text;
  } else {
    std::memcpy(attribute.bytes, value, attribute.size);
  }
}

}  // namespace

void query(const QueryCall& call) {
  copyOut(find(*call.object, call.attribute, call.attributeValueSize, CUEST_STATUS_INVALID_ATTRIBUTE),
          call.attributeValue);
}

void parametersQuery(const ParametersQueryCall& call) {
  copyOut(find(*call.parameters, call.attribute, call.attributeValueSize, CUEST_STATUS_INVALID_PARAMETER),
          call.attributeValue);
}

void parametersConfigure(const ParametersConfigureCall& call) {
  copyIn(find(*call.parameters, call.attribute, call.attributeValueSize, CUEST_STATUS_INVALID_PARAMETER),
         call.attributeValue);
}

void resultsQuery(const ResultsQueryCall& call) {
  copyOut(find(*call.results, call.attribute, call.resultValueSize, CUEST_STATUS_INVALID_ATTRIBUTE), call.resultValue);
}

}  // namespace cuest::calls
