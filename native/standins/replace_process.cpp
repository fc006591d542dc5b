// execvp for `cuest-ts exec`, which Node 20 lacks. A program that takes over the process gets every signal exactly
// once and gives its own exit status, which no parent that forwards signals can promise. This is a module of its own
// because loading the main addon starts OpenMP, which under OMP_PROC_BIND would pin the program to one core.
#include <fcntl.h>
#include <napi.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <string>
#include <vector>

namespace {

// Node ignores these two signals, makes pipes non-blocking and closes the standard streams on exec.
void undoNodeSettings() {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_DFL);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    fcntl(stream, F_SETFD, 0);
    fcntl(stream, F_SETFL, fcntl(stream, F_GETFL) & ~O_NONBLOCK);
  }
}

// replaceProcess(command: string[]) searches PATH and keeps the environment. It returns only on failure, with errno.
Napi::Value replaceProcess(const Napi::CallbackInfo& info) {
  const auto command = info[0].As<Napi::Array>();
  std::vector<std::string> words;
  for (uint32_t i = 0; i < command.Length(); ++i) words.push_back(command.Get(i).As<Napi::String>());
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  undoNodeSettings();
  execvp(words.at(0).c_str(), argv.data());
  const int failure = errno;
  return Napi::Number::New(info.Env(), failure);
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  exports["replaceProcess"] = Napi::Function::New(env, replaceProcess);
  return exports;
}

}  // namespace

NODE_API_MODULE(replace_process, initialize)
