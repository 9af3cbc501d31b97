#include "router/search/core_cache.hpp"

#include <tbb/task_arena.h>

#include <algorithm>

namespace sidestep {

CoreCache::CoreCache(const Hierarchy& hierarchy, std::size_t most_bytes)
    : hierarchy_{hierarchy}, most_bytes_{hierarchy.core_size() == 0 ? 0 : most_bytes} {}

CoreCache::~CoreCache() {
    {
        const std::lock_guard lock{mutex_};
        shutdown_.cancel();
    }
    changed_.notify_all();
    if (worker_.joinable()) worker_.join();
}

/// Filters that differ only in flags that the hierarchy lacks, or in sizes between the same two of its
/// limits, get one key.
Labels CoreCache::key_of(const Filter& filter) {
    std::call_once(surveyed_, [&] {
        LabelsId last{};
        // Label sets are numbered from the top down, so those of the core come first.
        for (const Arc& arc : hierarchy_.arcs.subspan(hierarchy_.ranges[hierarchy_.first_core_rank()].first))
            last = std::max(last, arc.labels);
        for (const Labels& labels : hierarchy_.label_sets.first(index(last) + 1)) {
            core_flags_ |= labels.flags();
            for (const Dimension dimension : dimensions) {
                auto& limits = core_limits_[index(dimension)];
                const auto value = labels.limit(dimension);
                if (value && std::ranges::count(limits, Labels::limit(dimension, *value)) == 0)
                    limits.push_back(Labels::limit(dimension, *value));
            }
        }
        for (auto& limits : core_limits_)
            std::ranges::sort(limits, [](const Labels& a, const Labels& b) { return !b.covers(a); });
    });
    Labels key{filter.widest().flags() & core_flags_};
    for (const auto& limits : core_limits_) {
        const auto lowest =
            std::ranges::partition_point(limits, [&](const Labels& limit) { return !filter.permits(limit); });
        if (lowest != limits.end()) key = join(key, *lowest);
    }
    return key;
}

std::shared_ptr<const ContractedCore> CoreCache::find(const Filter& filter, std::size_t searches) {
    if (most_bytes_ == 0) return nullptr;
    const Labels key = key_of(filter);
    const std::lock_guard lock{mutex_};
    if (const auto entry = entries_.find(key); entry != entries_.end()) {
        entry->second.last_use = ++statistics_.hits;
        return entry->second.core;
    }
    ++statistics_.misses;
    if (searches_.size() >= most_counted_filters) searches_.clear();
    if ((searches_[key] += searches) >= searches_that_earn_a_core) {
        searches_.erase(key);
        enqueue({key, false});
    }
    return nullptr;
}

void CoreCache::request(const Filter& filter) {
    if (most_bytes_ == 0) return;
    const Labels key = key_of(filter);
    const std::lock_guard lock{mutex_};
    if (!entries_.contains(key)) enqueue({key, true});
}

void CoreCache::enqueue(const Job& job) {
    if (is_too_small_ || jobs_.size() >= most_waiting || std::ranges::count(jobs_, job.key, &Job::key) > 0)
        return;
    jobs_.push_back(job);
    if (!worker_.joinable()) worker_ = std::thread{&CoreCache::work, this};
    changed_.notify_all();
}

void CoreCache::wait_until_idle() {
    std::unique_lock lock{mutex_};
    changed_.wait(lock, [&] { return jobs_.empty(); });
}

void CoreCache::work() {
    tbb::task_arena one_thread{1};
    const auto is_over = [&] { return shutdown_.is_cancelled(); };
    std::unique_lock lock{mutex_};
    while (true) {
        changed_.wait(lock, [&] { return is_over() || !jobs_.empty(); });
        if (is_over()) return;
        const Job job = jobs_.front();
        lock.unlock();
        const auto start = Deadline::Clock::now();
        std::shared_ptr<const ContractedCore> core;
        try {
            one_thread.execute(
                [&] { core = std::make_shared<ContractedCore>(hierarchy_, Filter{job.key}, shutdown_); });
        } catch (const std::exception&) {
            // Interrupted, or out of memory. Requests go on through the core as it is.
        }
        lock.lock();
        if (core) store(job.key, std::move(core));
        jobs_.pop_front();
        changed_.notify_all();
        if (!job.is_requested) changed_.wait_for(lock, Deadline::Clock::now() - start, is_over);
    }
}

void CoreCache::store(const Labels& key, std::shared_ptr<const ContractedCore> core) {
    ++statistics_.contractions;
    if (core->bytes() > most_bytes_) {
        is_too_small_ = entries_.empty();
        return;
    }
    statistics_.bytes += core->bytes();
    while (statistics_.bytes > most_bytes_) {
        const auto oldest =
            std::ranges::min_element(entries_, {}, [](const auto& entry) { return entry.second.last_use; });
        statistics_.bytes -= oldest->second.core->bytes();
        ++statistics_.evictions;
        entries_.erase(oldest);
    }
    entries_[key] = {std::move(core), statistics_.hits};
}

CacheStatistics CoreCache::statistics() const {
    const std::lock_guard lock{mutex_};
    CacheStatistics now = statistics_;
    now.entries = entries_.size();
    return now;
}

}  // namespace sidestep
