// What a JavaScript thread must give back. That happens on request, or when the thread ends, however it does.
// Node-API's finalizers would not do: they wait for the event loop, and pile up in a script that never yields.
#pragma once

#include <napi.h>

#include <functional>

// Returns a ticket, for `runDeferred` or `dropDeferred`. A ticket that was used before does nothing.
Napi::Value defer(Napi::Env env, std::function<void()> action);
