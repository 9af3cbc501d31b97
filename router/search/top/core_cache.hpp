#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "core/graph/graph.hpp"
#include "router/search/top/cache_statistics.hpp"
#include "router/search/top/core_key.hpp"
#include "router/search/top/core_labels.hpp"
#include "router/search/top/customised_core.hpp"

namespace sidestep {

/// What the cache has for one filter: its customised core, or else landmarks to guide a search of the core.
struct CachedCore {
    std::shared_ptr<const CustomisedCore> core;
    /// Those of the strictest cached filters that permit all that this one does.
    std::vector<std::shared_ptr<const CoreLandmarks>> guides;
};

/// The customised cores of the filters in regular use, within a bound on their bytes. A background thread
/// makes them one at a time, each on all threads, and then rests so that requests are not starved.
class CoreCache {
public:
    /// Only discouraged labels need the graph.
    CoreCache(const Hierarchy& hierarchy, std::size_t max_bytes, const Graph& graph = {});
    ~CoreCache();

    /// `searches` is how many searches of the core the caller will make. They count towards customising it.
    CachedCore find(const Filter& filter, std::size_t searches = 1);
    /// The core that is widened for discouraged labels, or null. It stays null if they are too common.
    std::shared_ptr<const CustomisedCore> find(const Filter& filter,
                                               const std::vector<Discouraged>& discouraged);
    /// Customises for `key` before all others, and waits for that or for `deadline`.
    void customise_now(CoreKey key, const Deadline& deadline);

    /// Customises for `key` soon, used or not. A pinned core is never evicted.
    void request(CoreKey key, bool is_pinned = false);
    /// Returns once all that is requested or earned has been customised.
    void wait_until_idle(const Deadline& deadline = Deadline::never());

    const CoreLabels& labels() const { return labels_; }
    CacheStatistics statistics() const;

private:
    struct Entry {
        /// Null for a guide. Both are null for a core that proved too large or failed to build, so that it is
        /// not tried again.
        std::shared_ptr<const CustomisedCore> core;
        std::shared_ptr<const CoreLandmarks> landmarks;
        std::uint64_t last_use = 0;
        bool is_pinned = false;

        std::size_t bytes() const {
            return core ? core->bytes() : landmarks ? landmarks->landmarks.bytes() : 1024;
        }
    };
    using Entries = std::unordered_map<CoreKey, Entry, CoreKey::Hash>;
    struct Job {
        CoreKey key;
        /// Someone asked for it, so the thread does not rest first.
        bool is_urgent = false;
        bool is_pinned = false;
    };

    std::shared_ptr<const CustomisedCore> look_up(const CoreKey& key, std::size_t searches);
    std::vector<Entries::value_type*> strictest_looser_than(const Filter& filter);
    void count_towards_guide(const Filter& filter, const Filter& guide);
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
    /// Only the background thread uses it.
    std::shared_ptr<const CoreTopology> topology_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    Entries entries_;
    RecentMisses misses_;
    std::deque<Job> jobs_;
    std::optional<CoreKey> in_hand_;
    CacheStatistics statistics_;
    /// Set once a plain core turns out too large for the whole cache.
    bool is_too_small_ = false;
    Deadline shutdown_;
    std::thread worker_;
};

}  // namespace sidestep
