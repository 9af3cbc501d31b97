#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <mutex>
#include <thread>
#include <unordered_map>
#include <vector>

#include "dataset/graph/graph.hpp"
#include "router/search/cch/cache_statistics.hpp"
#include "router/search/cch/core_labels.hpp"
#include "router/search/patch/patch.hpp"
#include "router/weights/penalties.hpp"

namespace sidestep {

/// The key of a `CoreCache` entry: a filter, for which the core is customised. With penalties, the entry is a
/// patch.
struct CoreKey {
    Filter filter;
    std::vector<Discouraged> discouraged;
    std::vector<Penalties::Closure> closures;
    /// Whether to keep only the landmarks, for searches of the flat core under stricter filters.
    bool is_landmark_set = false;

    bool has_penalties() const { return !discouraged.empty() || !closures.empty(); }
    friend bool operator==(const CoreKey&, const CoreKey&) = default;
    struct Hash {
        std::size_t operator()(const CoreKey& key) const noexcept {
            std::size_t hash = key.filter.hash() + (key.is_landmark_set ? 1 : 0);
            for (const Discouraged& rule : key.discouraged)
                hash = rule.flags.hash(hash) * 31 + std::hash<double>{}(rule.factor);
            for (const Penalties::Closure& closure : key.closures) hash = hash * 31 + index(closure.road);
            return hash;
        }
    };
};

/// The cache's admission policy: counts each key's recent misses. All counts are halved at intervals, so
/// memory is bounded, and a key is admitted only while it has about 1% of the misses or more.
class RecentMisses {
public:
    /// A key is admitted after this many searches of the uncustomised core.
    static constexpr std::size_t admission_searches = 8;

    /// Adds `searches` to the key's count. Returns true, and forgets the key, if that admits it.
    bool count(const CoreKey& key, std::size_t searches) {
        if (++calls_ % calls_between_halvings == 0)
            for (auto entry = counts_.begin(); entry != counts_.end();)
                entry = (entry->second /= 2) == 0 ? counts_.erase(entry) : std::next(entry);
        const std::size_t hash = CoreKey::Hash{}(key);
        if ((counts_[hash] += searches) < admission_searches) return false;
        counts_.erase(hash);
        return true;
    }

private:
    static constexpr std::size_t calls_between_halvings = 256;

    /// By the hash of the key, since a key with closures can be large.
    std::unordered_map<std::size_t, std::size_t> counts_;
    std::size_t calls_ = 0;
};

/// What the cache has for one filter: its customised core, or else landmark sets for ALT in the flat core.
struct CachedCore {
    std::shared_ptr<const CustomisedCore> core;
    /// The landmark sets of the strictest cached filters that permit all that the requested filter does.
    std::vector<std::shared_ptr<const CoreLandmarks>> landmark_sets;
};

/// A thread-safe LRU cache of customised cores, landmark sets and patches, bounded in bytes. A background
/// thread makes one at a time, on all threads, and then rests so that requests are not starved.
class CoreCache {
public:
    /// `graph` is needed only for patches.
    CoreCache(const Hierarchy& hierarchy, std::size_t max_bytes, const Graph& graph = {});
    ~CoreCache();

    /// Never waits. `searches` is how many core searches the caller will make, and counts towards admission.
    CachedCore find(const Filter& filter, std::size_t searches = 1);
    /// The patch for a key with penalties, or null. It stays null if they open too many nodes.
    std::shared_ptr<const Patch> find_patch(const CoreKey& key, std::size_t searches);
    /// Queues `key` ahead of the jobs that are not urgent, and waits until it is done or `deadline` passes.
    void customise_now(CoreKey key, const Deadline& deadline);

    /// Queues `key` without admission, and does not wait. A pinned core is never evicted.
    void request(CoreKey key, bool is_pinned = false);
    /// Returns once every requested or admitted key has been customised.
    void wait_until_idle(const Deadline& deadline = Deadline::never());

    /// The keys that a search has found, for a cache that is to take this one's place.
    std::vector<CoreKey> keys_in_use() const;
    const CoreLabels& labels() const { return labels_; }
    CacheStatistics statistics() const;

private:
    struct Entry {
        /// A core comes with its landmarks. All three are null for an entry that proved too large or failed
        /// to build, so that it is not tried again.
        std::shared_ptr<const CustomisedCore> core;
        std::shared_ptr<const CoreLandmarks> landmarks;
        std::shared_ptr<const Patch> patch;
        std::size_t key_bytes = 0;
        std::uint64_t last_use = 0;
        bool is_pinned = false;
        bool was_found = false;

        std::size_t bytes() const {
            if (patch) return key_bytes + patch->bytes();
            return key_bytes + (core ? core->bytes() : landmarks ? landmarks->landmarks.bytes() : 1024);
        }
    };
    using Entries = std::unordered_map<CoreKey, Entry, CoreKey::Hash>;
    struct Job {
        CoreKey key;
        /// Whether the job was requested and not admitted. Such jobs go first, with no rest before or after.
        bool is_urgent = false;
        bool is_pinned = false;
    };

    const Entry* look_up(const CoreKey& key, std::size_t searches);
    std::vector<Entries::value_type*> strictest_looser_than(const Filter& filter);
    void count_towards_landmark_set(const Filter& filter, const Filter& landmark_set);
    bool is_pending(const CoreKey& key) const;
    void enqueue(Job job);
    void wait_until(std::unique_lock<std::mutex>& lock, const Deadline& deadline, const auto& is_done);
    void work();
    Entry build(const Job& job);
    void store(const CoreKey& key, Entry added);

    const Hierarchy& hierarchy_;
    const Graph graph_;
    const std::size_t max_bytes_;
    const CoreLabels labels_;
    /// Only the background thread uses the topology, so it needs no lock.
    std::shared_ptr<const CoreTopology> topology_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    Entries entries_;
    RecentMisses misses_;
    std::deque<Job> jobs_;
    std::optional<Job> in_hand_;
    CacheStatistics statistics_;
    /// Set once a plain core turns out too large for the whole cache.
    bool is_too_small_ = false;
    Deadline shutdown_;
    std::thread worker_;
};

}  // namespace sidestep
