// The parts of the addon. It trusts its arguments: bindings/ checks them first.
#pragma once

#include <napi.h>

void registerDeferred(Napi::Env env, Napi::Object exports);
void registerFunctions(Napi::Env env, Napi::Object exports);
void registerMemory(Napi::Env env, Napi::Object exports);
void registerCuda(Napi::Env env, Napi::Object exports);
void registerFfiLock(Napi::Env env, Napi::Object exports);
