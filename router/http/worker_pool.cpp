#include "router/http/worker_pool.hpp"

namespace sidestep {

WorkerPool::WorkerPool(unsigned workers, std::size_t max_waiting) : capacity_{workers + max_waiting} {
    while (threads_.size() < workers) threads_.emplace_back([this] { work(); });
}

bool WorkerPool::try_submit(std::function<void()> job) {
    {
        const std::lock_guard lock{mutex_};
        if (finishing_ || running_ + jobs_.size() >= capacity_) return false;
        jobs_.push_back(std::move(job));
    }
    changed_.notify_one();
    return true;
}

void WorkerPool::resume(std::function<void()> job) {
    {
        const std::lock_guard lock{mutex_};
        resumed_.push_back(std::move(job));
    }
    changed_.notify_one();
}

void WorkerPool::finish() {
    {
        const std::lock_guard lock{mutex_};
        finishing_ = true;
    }
    changed_.notify_all();
    for (std::thread& thread : threads_) thread.join();
    threads_.clear();
}

std::size_t WorkerPool::running() const {
    const std::lock_guard lock{mutex_};
    return running_;
}

std::size_t WorkerPool::waiting() const {
    const std::lock_guard lock{mutex_};
    return jobs_.size() + resumed_.size();
}

void WorkerPool::work() {
    std::unique_lock lock{mutex_};
    while (true) {
        changed_.wait(lock, [&] { return finishing_ || !jobs_.empty() || !resumed_.empty(); });
        auto& queue = resumed_.empty() ? jobs_ : resumed_;
        if (queue.empty()) return;
        std::function<void()> job = std::move(queue.front());
        queue.pop_front();
        ++running_;
        lock.unlock();
        job();
        job = nullptr;
        lock.lock();
        --running_;
    }
}

}  // namespace sidestep
