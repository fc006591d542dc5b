// The files of a trace, as docs/traces.md describes them.
#pragma once

#include <filesystem>
#include <mutex>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>

namespace cuest::trace {

// Every method throws std::system_error if a file cannot be written. Threads may share one folder.
class Folder {
 public:
  // Takes `path`, or its first free subfolder run-N if it has a trace already.
  explicit Folder(const std::filesystem::path& path);

  const std::filesystem::path& path() const { return path_; }

  // The name of the .npy file with these contents, which is written unless there is one. `type` is NumPy's, as "<f8".
  std::string storeArray(std::string_view type, std::span<const size_t> shape, std::string_view bytes);

  void appendLine(const std::string& line);

 private:
  std::filesystem::path path_;
  int log_ = -1;
  std::mutex mutex_;
  std::unordered_multimap<size_t, std::string> arraysByHash_;
  size_t numArrays_ = 0;
};

}  // namespace cuest::trace
