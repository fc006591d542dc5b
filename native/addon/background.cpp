#include "native/addon/bind.h"

namespace {

class BackgroundCall : public Napi::AsyncWorker {
 public:
  BackgroundCall(Napi::Env env, std::function<cuestStatus_t()> call)
      : Napi::AsyncWorker(env, "cuest"), deferred(env), call_(std::move(call)) {}

  Napi::Promise::Deferred deferred;

 private:
  void Execute() override {
    status_ = call_();
    // The last error belongs to this thread.
    if (status_ != CUEST_STATUS_SUCCESS) error_ = cuestExtGetLastError();
  }

  void OnOK() override {
    Napi::Object outcome = Napi::Object::New(Env());
    outcome["status"] = static_cast<double>(status_);
    outcome["error"] = error_;
    deferred.Resolve(outcome);
  }

  void OnError(const Napi::Error& error) override { deferred.Reject(error.Value()); }

  std::function<cuestStatus_t()> call_;
  cuestStatus_t status_ = CUEST_STATUS_UNKNOWN_ERROR;
  std::string error_;
};

}  // namespace

Napi::Value startInBackground(Napi::Env env, std::function<cuestStatus_t()> call) {
  auto* worker = new BackgroundCall(env, std::move(call));  // deletes itself when it is done
  const Napi::Promise promise = worker->deferred.Promise();
  worker->Queue();
  return promise;
}
