#pragma once

#include <condition_variable>
#include <deque>
#include <memory>
#include <mutex>
#include <thread>
#include <unordered_map>

#include "core/graph/graph.hpp"
#include "core/util/deadline.hpp"
#include "router/search/model/penalties.hpp"
#include "router/search/top/cache_statistics.hpp"
#include "router/search/top/contracted_core.hpp"

namespace sidestep {

/// Cores that are contracted for the filters in regular use, by one thread in the background.
///
/// A stream of ever-new filters costs a bounded table of counts and nothing more. Recurring ones take at most
/// half of that thread's time, and the least recently used make room for them.
class CoreCache {
public:
    /// Only discouraged labels need the graph.
    CoreCache(const Hierarchy& hierarchy, std::size_t most_bytes, const Graph& graph = {});
    ~CoreCache();

    /// Null if it is not there yet. `searches` is how many searches of the core the caller will then make.
    std::shared_ptr<const ContractedCore> find(const Filter& filter, std::size_t searches = 1);
    /// The same, widened for discouraged labels. It stays null if they are too common for the cache.
    std::shared_ptr<const ContractedCore> find(const Filter& filter,
                                               const std::vector<Discouraged>& discouraged,
                                               std::size_t searches);
    /// Of the cores whose filters permit all that `filter` does, the one with the fewest arcs to choose from,
    /// or null.
    std::shared_ptr<const ContractedCore> find_looser(const Filter& filter);
    /// Contracts it soon, used or not.
    void request(const Filter& filter, const std::vector<Discouraged>& discouraged = {});
    /// Returns once all that is requested or due has been contracted.
    void wait_until_idle();
    CacheStatistics statistics() const;

private:
    static constexpr std::size_t searches_that_earn_a_core = 32;
    static constexpr std::size_t most_counted_filters = 4096;
    static constexpr std::size_t most_waiting = 64;

    struct Key {
        Filter filter;
        std::vector<Discouraged> discouraged;

        friend bool operator==(const Key&, const Key&) = default;
    };
    struct KeyHash {
        std::size_t operator()(const Key& key) const noexcept;
    };
    struct Entry {
        /// Null for one that proved too large, so that it is not tried again.
        std::shared_ptr<const ContractedCore> core;
        std::uint64_t last_use;

        std::size_t bytes() const { return core ? core->bytes() : 1024; }
    };
    struct Job {
        Key key;
        bool is_requested;
    };

    Filter as_the_core_sees(const Filter& filter);
    std::shared_ptr<const ContractedCore> look_up(const Key& key, std::size_t searches);
    std::shared_ptr<const ContractedCore> build(const Key& key) const;
    void enqueue(const Job& job);
    void work();
    void store(const Key& key, std::shared_ptr<const ContractedCore> core);

    const Hierarchy& hierarchy_;
    const Graph graph_;
    const std::size_t most_bytes_;
    std::once_flag surveyed_;
    Flags core_flags_;
    std::array<std::vector<Labels>, dimensions.size()> core_limits_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::unordered_map<Key, Entry, KeyHash> entries_;
    std::unordered_map<Key, std::size_t, KeyHash> searches_;
    /// The front is the one in hand.
    std::deque<Job> jobs_;
    CacheStatistics statistics_;
    /// Set once a plain core turns out too large for the whole cache.
    bool is_too_small_ = false;
    Deadline shutdown_;
    std::thread worker_;
};

}  // namespace sidestep
