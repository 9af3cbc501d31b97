#include "router/search/top/core_cache.hpp"

#include <tbb/task_arena.h>

#include <algorithm>

#include "router/search/top/discouraged_core.hpp"

namespace sidestep {

CoreCache::CoreCache(const Hierarchy& hierarchy, std::size_t most_bytes, const Graph& graph)
    : hierarchy_{hierarchy}, graph_{graph}, most_bytes_{most_bytes} {}

std::size_t CoreCache::KeyHash::operator()(const Key& key) const noexcept {
    std::size_t hash = Labels::Hash{}(key.filter.widest());
    for (const Discouraged& rule : key.discouraged)
        hash = (hash * 31 + Labels::Hash{}(Labels{rule.flags})) * 31 + std::hash<double>{}(rule.factor);
    return hash;
}

CoreCache::~CoreCache() {
    {
        const std::lock_guard lock{mutex_};
        shutdown_.cancel();
    }
    changed_.notify_all();
    if (worker_.joinable()) worker_.join();
}

/// Filters that differ only in flags that the core lacks, or in sizes between the same two of its
/// limits, become one.
Filter CoreCache::as_the_core_sees(const Filter& filter) {
    std::call_once(surveyed_, [&] {
        LabelsId last{};
        // Label sets are numbered from the top down, so those of the core come first.
        for (Rank rank = hierarchy_.first_core_rank(); rank < hierarchy_.node_count(); ++rank)
            for (const Arc& arc : hierarchy_.core_arcs_at(rank, Direction::forward))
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
    return Filter{key};
}

std::shared_ptr<const ContractedCore> CoreCache::find(const Filter& filter, std::size_t searches) {
    return hierarchy_.core_size() == 0 ? nullptr : look_up({as_the_core_sees(filter)}, searches);
}

std::shared_ptr<const ContractedCore> CoreCache::find(const Filter& filter,
                                                      const std::vector<Discouraged>& discouraged,
                                                      std::size_t searches) {
    // The search that stands in for it is that much slower.
    return look_up({filter, discouraged}, 8 * searches);
}

std::shared_ptr<const ContractedCore> CoreCache::find_looser(const Filter& filter) {
    const Filter seen = as_the_core_sees(filter);
    const std::lock_guard lock{mutex_};
    std::shared_ptr<const ContractedCore> best;
    for (const auto& [key, entry] : entries_)
        if (entry.core && key.discouraged.empty() && key.filter.permits(seen.widest()) &&
            (!best || entry.core->permitted_arcs() < best->permitted_arcs()))
            best = entry.core;
    return best;
}

std::shared_ptr<const ContractedCore> CoreCache::look_up(const Key& key, std::size_t searches) {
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

void CoreCache::request(const Filter& filter, const std::vector<Discouraged>& discouraged) {
    if (discouraged.empty() && hierarchy_.core_size() == 0) return;
    const Key key{discouraged.empty() ? as_the_core_sees(filter) : filter, discouraged};
    const std::lock_guard lock{mutex_};
    if (!entries_.contains(key)) enqueue({key, true});
}

void CoreCache::enqueue(const Job& job) {
    if (most_bytes_ == 0 || is_too_small_ || jobs_.size() >= most_waiting ||
        std::ranges::count(jobs_, job.key, &Job::key) > 0)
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
        auto core = one_thread.execute([&] { return build(job.key); });
        lock.lock();
        store(job.key, std::move(core));
        jobs_.pop_front();
        changed_.notify_all();
        if (!job.is_requested) changed_.wait_for(lock, Deadline::Clock::now() - start, is_over);
    }
}

std::shared_ptr<const ContractedCore> CoreCache::build(const Key& key) const {
    constexpr std::size_t bytes_per_node_while_contracting = 1024;
    try {
        if (key.discouraged.empty())
            return std::make_shared<ContractedCore>(hierarchy_, key.filter, shutdown_);
        return contract_discouraged_core(graph_, hierarchy_, key.filter, {key.discouraged},
                                         most_bytes_ / bytes_per_node_while_contracting, shutdown_);
    } catch (const std::exception&) {
        // Interrupted, or out of memory. Requests go on without it.
        return nullptr;
    }
}

void CoreCache::store(const Key& key, std::shared_ptr<const ContractedCore> core) {
    ++statistics_.contractions;
    Entry added{std::move(core), statistics_.hits};
    if (added.bytes() > most_bytes_) {
        is_too_small_ = key.discouraged.empty() && entries_.empty();
        added.core = nullptr;
    }
    if (added.bytes() > most_bytes_) return;
    statistics_.bytes += added.bytes();
    while (statistics_.bytes > most_bytes_) {
        const auto oldest =
            std::ranges::min_element(entries_, {}, [](const auto& entry) { return entry.second.last_use; });
        statistics_.bytes -= oldest->second.bytes();
        ++statistics_.evictions;
        entries_.erase(oldest);
    }
    entries_[key] = std::move(added);
}

CacheStatistics CoreCache::statistics() const {
    const std::lock_guard lock{mutex_};
    CacheStatistics now = statistics_;
    now.entries = entries_.size();
    return now;
}

}  // namespace sidestep
