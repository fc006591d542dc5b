// The parts of the addon. It trusts its arguments: bindings/ checks them first.
#pragma once

#include <napi.h>

void registerMemory(Napi::Env env, Napi::Object exports);
void registerCuda(Napi::Env env, Napi::Object exports);
