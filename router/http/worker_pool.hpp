#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace sidestep {

/// Threads that run jobs in their order of arrival, with a bound on how many may wait.
class WorkerPool {
public:
    WorkerPool(unsigned workers, std::size_t max_waiting);
    ~WorkerPool() { finish(); }

    /// Queues `job`, which must not throw. Returns false if the queue is full.
    bool try_submit(std::function<void()> job);
    /// Queues a further step of work that has begun. It is never refused, and runs before any new job, so
    /// that little work is half done at a time.
    void resume(std::function<void()> job);
    /// Refuses further jobs, runs those that are queued, and joins the threads.
    void finish();

    std::size_t running() const;
    std::size_t waiting() const;

private:
    void work();

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<std::function<void()>> jobs_;
    std::deque<std::function<void()>> resumed_;
    std::size_t running_ = 0;
    std::size_t capacity_;
    bool finishing_ = false;
    std::vector<std::thread> threads_;
};

}  // namespace sidestep
