#include "native/addon/addon.h"

static Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  registerDeferred(env, exports);
  registerFunctions(env, exports);
  registerMemory(env, exports);
  registerCuda(env, exports);
  registerFfiLock(env, exports);
  return exports;
}

NODE_API_MODULE(cuest, initialize)
