#include "router/search/patch/core_cache.hpp"

#include <algorithm>

#include "base/util/trim_heap.hpp"

namespace sidestep {
namespace {

constexpr std::size_t max_waiting_jobs = 64;
constexpr std::size_t max_landmark_sets_in_cache = 12;
constexpr std::size_t max_landmark_sets_per_search = 4;

}  // namespace

CoreCache::CoreCache(const Hierarchy& hierarchy, std::size_t max_bytes, const Graph& graph)
    : hierarchy_{hierarchy}, graph_{graph}, max_bytes_{max_bytes}, labels_{hierarchy} {}

CoreCache::~CoreCache() {
    {
        const std::lock_guard lock{mutex_};
        shutdown_.cancel();
    }
    changed_.notify_all();
    if (worker_.joinable()) worker_.join();
}

CachedCore CoreCache::find(const Filter& filter, std::size_t searches) {
    if (hierarchy_.core_size() == 0) return {};
    const CoreKey key{labels_.canonical(filter)};
    const std::lock_guard lock{mutex_};
    const Entry* entry = look_up(key, searches);
    CachedCore found{entry != nullptr ? entry->core : nullptr};
    if (found.core) return found;
    const auto looser = strictest_looser_than(key.filter);
    for (auto* landmark_set : looser) {
        landmark_set->second.last_use = statistics_.hits + statistics_.misses;
        found.landmark_sets.push_back(landmark_set->second.landmarks);
    }
    if (searches > 0)
        count_towards_landmark_set(key.filter,
                                   looser.empty() ? labels_.canonical({}) : looser.front()->first.filter);
    return found;
}

std::shared_ptr<const Patch> CoreCache::find_patch(const CoreKey& key, std::size_t searches) {
    const std::lock_guard lock{mutex_};
    const Entry* entry = look_up(key, searches);
    return entry != nullptr ? entry->patch : nullptr;
}

const CoreCache::Entry* CoreCache::look_up(const CoreKey& key, std::size_t searches) {
    if (const auto entry = entries_.find(key); entry != entries_.end()) {
        entry->second.last_use = ++statistics_.hits + statistics_.misses;
        entry->second.was_found = true;
        return &entry->second;
    }
    ++statistics_.misses;
    if (misses_.count(key, searches)) enqueue({key});
    return nullptr;
}

/// The strictest entries whose landmarks give valid lower bounds under `filter`. Entries that agree best with
/// `filter` on the common labels come first.
std::vector<CoreCache::Entries::value_type*> CoreCache::strictest_looser_than(const Filter& filter) {
    std::vector<Entries::value_type*> found;
    for (auto& entry : entries_) {
        const Filter& candidate = entry.first.filter;
        if (!entry.second.landmarks || !candidate.includes(filter)) continue;
        if (std::ranges::any_of(found, [&](auto* other) { return candidate.includes(other->first.filter); }))
            continue;
        std::erase_if(found, [&](auto* other) { return other->first.filter.includes(candidate); });
        found.push_back(&entry);
    }
    std::ranges::sort(found, {}, [&](auto* entry) {
        return labels_.share_of(filter.avoided().without(entry->first.filter.avoided()));
    });
    found.resize(std::min(found.size(), max_landmark_sets_per_search));
    return found;
}

/// Landmark bounds are tight only if their filter agrees with the request's on the common labels. So a miss
/// also counts towards admitting a landmark set that avoids one more common label than the best cached one.
void CoreCache::count_towards_landmark_set(const Filter& filter, const Filter& landmark_set) {
    const Flags lacking = labels_.commonest_of(filter.avoided().without(landmark_set.avoided()));
    if (!lacking.any()) return;
    const CoreKey key{.filter = landmark_set.avoiding(lacking), .is_landmark_set = true};
    if (!misses_.count(key, 1)) return;
    const std::size_t landmark_sets =
        std::ranges::count_if(entries_, [](const auto& entry) { return entry.first.is_landmark_set; }) +
        std::ranges::count_if(jobs_, [](const Job& job) { return job.key.is_landmark_set; });
    if (landmark_sets < max_landmark_sets_in_cache) enqueue({key});
}

void CoreCache::customise_now(CoreKey key, const Deadline& deadline) {
    if (!key.has_penalties() && hierarchy_.core_size() == 0) return;
    if (!key.has_penalties()) key.filter = labels_.canonical(key.filter);
    std::unique_lock lock{mutex_};
    enqueue({key, true});
    wait_until(lock, deadline, [&] { return !is_pending(key); });
}

void CoreCache::request(CoreKey key, bool is_pinned) {
    if (!key.has_penalties() && hierarchy_.core_size() == 0) return;
    if (!key.has_penalties()) key.filter = labels_.canonical(key.filter);
    const std::lock_guard lock{mutex_};
    enqueue({std::move(key), true, is_pinned});
}

bool CoreCache::is_pending(const CoreKey& key) const {
    return (in_hand_ && in_hand_->key == key) || std::ranges::count(jobs_, key, &Job::key) > 0;
}

void CoreCache::enqueue(Job job) {
    if (max_bytes_ == 0 || is_too_small_) return;
    if (const auto entry = entries_.find(job.key); entry != entries_.end()) {
        entry->second.is_pinned |= job.is_pinned;
        return;
    }
    if (in_hand_ && in_hand_->key == job.key) {
        in_hand_->is_pinned |= job.is_pinned;
        return;
    }
    if (job.key.is_landmark_set && entries_.contains({job.key.filter})) return;
    if (const auto waiting = std::ranges::find(jobs_, job.key, &Job::key); waiting != jobs_.end()) {
        job.is_pinned = waiting->is_pinned |= job.is_pinned;
        if (!job.is_urgent || waiting->is_urgent) return;
        jobs_.erase(waiting);
    }
    if (jobs_.size() >= max_waiting_jobs && !job.is_pinned) return;
    const auto place = job.is_urgent ? std::ranges::find(jobs_, false, &Job::is_urgent) : jobs_.end();
    jobs_.insert(place, std::move(job));
    if (!worker_.joinable()) worker_ = std::thread{&CoreCache::work, this};
    changed_.notify_all();
}

void CoreCache::wait_until(std::unique_lock<std::mutex>& lock, const Deadline& deadline,
                           const auto& is_done) {
    while (!changed_.wait_for(lock, std::chrono::milliseconds{5}, is_done)) deadline.check();
}

void CoreCache::wait_until_idle(const Deadline& deadline) {
    std::unique_lock lock{mutex_};
    wait_until(lock, deadline, [&] { return jobs_.empty() && !in_hand_; });
}

void CoreCache::work() {
    const auto is_over = [&] { return shutdown_.is_cancelled(); };
    std::unique_lock lock{mutex_};
    while (true) {
        changed_.wait(lock, [&] { return is_over() || !jobs_.empty(); });
        if (is_over()) return;
        const Job job = jobs_.front();
        jobs_.pop_front();
        in_hand_ = job;
        lock.unlock();
        const auto start = Deadline::Clock::now();
        Entry entry = build(job);
        trim_heap();
        lock.lock();
        const std::uint64_t evictions = statistics_.evictions;
        entry.is_pinned = in_hand_->is_pinned;
        store(job.key, std::move(entry));
        in_hand_.reset();
        changed_.notify_all();
        if (job.is_urgent) continue;
        // A full cache gains little by trading one core for another, so the rest is longer after an eviction.
        const auto rest = (Deadline::Clock::now() - start) * (statistics_.evictions > evictions ? 8 : 1);
        changed_.wait_for(lock, rest,
                          [&] { return is_over() || (!jobs_.empty() && jobs_.front().is_urgent); });
    }
}

CoreCache::Entry CoreCache::build(const Job& job) try {
    constexpr std::size_t bytes_per_opened_node = 1024;
    const CoreKey& key = job.key;
    Entry entry;
    if (!key.has_penalties()) {
        if (!topology_) topology_ = std::make_shared<CoreTopology>(hierarchy_);
        entry.core = std::make_shared<CustomisedCore>(hierarchy_, topology_, key.filter, shutdown_);
        entry.landmarks = entry.core->landmarks();
    } else if (auto opened = OpenedGraph::open(PatchedHierarchy{hierarchy_}, graph_, key.filter,
                                               {key.discouraged, key.closures},
                                               max_bytes_ / bytes_per_opened_node, shutdown_)) {
        entry.patch = std::make_shared<Patch>(
            hierarchy_, graph_, avoiding_outright(key.filter, key.discouraged), std::move(opened), shutdown_);
    }
    if (key.is_landmark_set) entry.core.reset();
    return entry;
} catch (const std::exception&) {
    // The customisation was interrupted or failed, say for lack of memory. Requests go on without this core.
    return {};
}

void CoreCache::store(const CoreKey& key, Entry added) {
    ++statistics_.contractions;
    std::size_t room = max_bytes_;
    for (const auto& [other, entry] : entries_) room -= entry.is_pinned ? entry.bytes() : 0;
    if (added.bytes() > room) {
        is_too_small_ = !key.has_penalties() && entries_.empty();
        added = {};
    }
    added.key_bytes = std::span{key.closures}.size_bytes();
    if (added.bytes() > room) return;
    added.last_use = statistics_.hits + statistics_.misses;
    statistics_.bytes += added.bytes();
    while (statistics_.bytes > max_bytes_) {
        const auto oldest = std::ranges::min_element(entries_, {}, [](const auto& entry) {
            return std::pair{entry.second.is_pinned, entry.second.last_use};
        });
        statistics_.bytes -= oldest->second.bytes();
        ++statistics_.evictions;
        entries_.erase(oldest);
    }
    entries_[key] = std::move(added);
}

std::vector<CoreKey> CoreCache::keys_in_use() const {
    std::vector<CoreKey> keys;
    const std::lock_guard lock{mutex_};
    for (const auto& [key, entry] : entries_)
        if (entry.was_found) keys.push_back(key);
    return keys;
}

CacheStatistics CoreCache::statistics() const {
    const std::lock_guard lock{mutex_};
    CacheStatistics now = statistics_;
    now.entries = entries_.size();
    return now;
}

}  // namespace sidestep
