#pragma once

namespace cuest::blas {

// Lives as long as a call into OpenBLAS, and provides what that takes for granted:
//  - its buffers, for which it would retry for ever or exit. Here their lack is a std::bad_alloc;
//  - as many threads as it asks OpenMP for, since they spin on each other, and always the same number, whatever the
//    client has set, since a change frees buffers under other calls and changes the last bits;
//  - that no thread forks meanwhile, since its fork handler frees those buffers too.
class Session {
 public:
  Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

 private:
  int clientThreads_;
  int clientDynamic_;
};

}  // namespace cuest::blas
