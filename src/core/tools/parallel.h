// Threads. All are joined before the call that made them returns, so a later fork() is safe.
#ifndef NTFNET_CORE_TOOLS_PARALLEL_H
#define NTFNET_CORE_TOOLS_PARALLEL_H

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace ntf {

class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "the computation was cancelled"; }
};

// Shared by every thread of one call. It keeps the failure that stopped the call.
class StopFlag {
 public:
  void fail(const std::exception_ptr& cause);
  bool stopped() const { return stopped_.load(std::memory_order_relaxed); }
  void check() const {
    if (stopped()) throw Cancelled();
  }
  void rethrow();

 private:
  std::atomic<bool> stopped_{false};
  std::mutex mutex_;
  std::exception_ptr cause_;
};

// A set of threads, the caller among them, that share loops. Tasks are handed out in order.
class Team {
 public:
  using Task = std::function<void(std::size_t)>;

  Team(std::size_t threads, StopFlag& stop);
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  void run(std::size_t tasks, const Task& task);
  StopFlag& stop() const { return stop_; }

 private:
  void serve();
  void drain();
  void dismiss();
  template <typename Ready>
  void await(const Ready& ready);
  void announce();

  StopFlag& stop_;
  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  const Task* task_ = nullptr;
  std::size_t tasks_ = 0;
  std::atomic<std::size_t> next_{0};
  std::atomic<std::size_t> round_{0};
  std::atomic<std::size_t> busy_{0};
  std::atomic<bool> dismissed_{false};
};

// Runs `work` on another thread while this one calls `poll` about twenty times a second. An
// exception from either stops the work, and is thrown here once every thread has ended.
void supervise(const std::function<void(StopFlag&)>& work, const std::function<void()>& poll);

// A value that one thread writes to, kept off the cache lines of its neighbours in an array.
template <typename T>
struct Apart {
  T value{};
  std::array<char, 128> gap{};
};

// The `part`-th of `parts` nearly equal pieces of [0, size).
struct Range {
  Range(std::size_t size, std::size_t part, std::size_t parts)
      : begin(size * part / parts), end(size * (part + 1) / parts) {}
  std::size_t size() const { return end - begin; }
  std::size_t begin;
  std::size_t end;
};

}  // namespace ntf

#endif
