#include "core/tools/parallel.h"

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <system_error>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace ntf {
namespace {

// Weights that decay towards zero pass through the subnormal range, where many processors are a
// hundred times slower. Only our own threads are switched, never R's.
void flush_subnormals() {
#ifdef __SSE2__
  constexpr unsigned kFlushAndTreatAsZero = 0x8040U;
  _mm_setcsr(_mm_getcsr() | kFlushAndTreatAsZero);
#endif
}

}  // namespace

void StopFlag::fail(const std::exception_ptr& cause) {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (!cause_) cause_ = cause;
  stopped_ = true;
}

void StopFlag::rethrow() {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (cause_) std::rethrow_exception(cause_);
}

// No result depends on the number of threads. More than the cores would only take memory, and one
// that the system refuses is done without.
Team::Team(std::size_t threads, StopFlag& stop) : stop_(stop) {
  constexpr unsigned kFewestAllowed = 4;  // In case the cores are miscounted.
  if (threads <= 1) return;
  threads =
      std::min<std::size_t>(threads, std::max(std::thread::hardware_concurrency(), kFewestAllowed));
  helpers_.reserve(threads);
  try {
    for (std::size_t t = 1; t < threads; ++t) helpers_.emplace_back([this] { serve(); });
  } catch (const std::exception&) {
    return;
  }
}

Team::~Team() { dismiss(); }

void Team::dismiss() {
  dismissed_ = true;
  announce();
  for (std::thread& helper : helpers_) helper.join();
}

void Team::announce() {
  const std::lock_guard<std::mutex> lock(mutex_);
  changed_.notify_all();
}

// The loops of one iteration follow each other closely, so a short wait is spent awake.
template <typename Ready>
void Team::await(const Ready& ready) {
  constexpr int kSpins = 2000;
  for (int spin = 0; spin < kSpins; ++spin) {
    if (ready()) return;
    std::this_thread::yield();
  }
  std::unique_lock<std::mutex> lock(mutex_);
  changed_.wait(lock, ready);
}

void Team::serve() {
  flush_subnormals();
  for (std::size_t seen = 0;; ++seen) {
    await([&] { return round_ != seen || dismissed_; });
    if (dismissed_) return;
    drain();
    if (--busy_ == 0) announce();
  }
}

void Team::drain() {
  try {
    for (std::size_t i = next_++; i < tasks_ && !stop_.stopped(); i = next_++) (*task_)(i);
  } catch (...) {
    stop_.fail(std::current_exception());
  }
}

void Team::run(std::size_t tasks, const Task& task) {
  task_ = &task;
  tasks_ = tasks;
  next_ = 0;
  const bool shared = tasks > 1 && !helpers_.empty();
  if (shared) {
    busy_ = helpers_.size();
    ++round_;
    announce();
  }
  drain();
  if (shared) await([this] { return busy_ == 0; });
  stop_.check();
}

void supervise(const std::function<void(StopFlag&)>& work, const std::function<void()>& poll) {
  StopFlag stop;
  std::mutex mutex;
  std::condition_variable ended;
  bool done = false;
  const auto body = [&] {
    flush_subnormals();
    try {
      work(stop);
    } catch (...) {
      stop.fail(std::current_exception());
    }
    const std::lock_guard<std::mutex> lock(mutex);
    done = true;
    ended.notify_all();
  };
  std::thread worker;
  try {
    worker = std::thread(body);
  } catch (const std::system_error&) {
    throw std::runtime_error(
        "The system allows no further thread, and ntfnet needs one. Raise the limit on this "
        "process's memory or on the number of processes.");
  }
  const auto finished = [&] {
    std::unique_lock<std::mutex> lock(mutex);
    return ended.wait_for(lock, std::chrono::milliseconds(50), [&] { return done; });
  };
  try {
    while (!finished()) poll();
  } catch (...) {
    stop.fail(std::current_exception());
    worker.join();
    throw;
  }
  worker.join();
  stop.rethrow();
}

}  // namespace ntf
