#include "native/trace/folder.h"

#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <system_error>

#include "kernels/core/arena.h"

namespace cuest::trace {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int error, const fs::path& path) {
  throw std::system_error(error, std::generic_category(), path);
}

// A descriptor, or -1 if the file exists: nothing is ever overwritten.
int createNew(const fs::path& path) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0 && errno != EEXIST) fail(errno, path);
  return file;
}

// 0, or the error.
int writeAll(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(written);
  }
  return 0;
}

// Version 1.0 of the format: 8 bytes of magic, 2 of length, and a dictionary padded so that the data are aligned.
std::string npyHeader(std::string_view type, std::span<const size_t> shape) {
  std::string text = "{'descr': '" + std::string(type) + "', 'fortran_order': False, 'shape': (";
  for (const size_t length : shape) text += std::to_string(length) + ",";
  text += "), }";
  text.resize(roundUp(10 + text.size() + 1, 64) - 10, ' ');
  text.back() = '\n';
  return std::string("\x93NUMPY\x01\x00", 8) + char(text.size() % 256) + char(text.size() / 256) + text;
}

bool continuesWith(std::istream& file, std::string_view bytes) {
  char chunk[1 << 14];
  while (!bytes.empty()) {
    const std::string_view expected = bytes.substr(0, sizeof chunk);
    if (!file.read(chunk, expected.size()) || expected != std::string_view(chunk, expected.size())) return false;
    bytes.remove_prefix(expected.size());
  }
  return true;
}

}  // namespace

Folder::Folder(const fs::path& path) {
  // Absolute, since the program may change its working directory.
  const fs::path root = fs::absolute(path);
  for (int run = 1; log_ < 0; ++run) {
    path_ = run == 1 ? root : root / ("run-" + std::to_string(run));
    fs::create_directories(path_);
    log_ = createNew(path_ / "calls.jsonl");
  }
  fs::create_directory(path_ / "arrays");
}

std::string Folder::storeArray(std::string_view type, std::span<const size_t> shape, std::string_view bytes) {
  const std::string header = npyHeader(type, shape);
  const size_t hash = std::hash<std::string_view>()(bytes) ^ std::hash<std::string>()(header);
  const std::lock_guard lock(mutex_);
  for (auto [match, end] = arraysByHash_.equal_range(hash); match != end; ++match) {
    std::ifstream stored(path_ / "arrays" / match->second, std::ios::binary);
    if (continuesWith(stored, header) && continuesWith(stored, bytes)) return match->second;
  }

  std::string name;
  int file = -1;
  while (file < 0) file = createNew(path_ / "arrays" / (name = std::to_string(++numArrays_) + ".npy"));
  int error = writeAll(file, header);
  if (error == 0) error = writeAll(file, bytes);
  if (close(file) != 0 && error == 0) error = errno;
  if (error != 0) fail(error, path_ / "arrays" / name);
  arraysByHash_.emplace(hash, name);
  return name;
}

void Folder::appendLine(const std::string& line) {
  const std::lock_guard lock(mutex_);
  if (const int error = writeAll(log_, line + "\n")) fail(error, path_ / "calls.jsonl");
}

}  // namespace cuest::trace
