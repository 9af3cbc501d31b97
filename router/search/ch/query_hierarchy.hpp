#pragma once

#include <atomic>
#include <mutex>
#include <optional>

#include "router/search/ch/filtered_hierarchy.hpp"
#include "router/search/engine.hpp"

namespace sidestep {

/// The hierarchy under a query's rules and penalties. It starts from what the cache has, and opens that for
/// the query's closures only if a search asks. Threads may share it.
class QueryHierarchy {
public:
    /// `searches` counts towards the rules' admission to the cache. `query` must outlive this. `may_open` is
    /// false for a single search of which there may be many.
    explicit QueryHierarchy(const Query& query, std::size_t searches = 1, bool may_open = true);
    QueryHierarchy(const QueryHierarchy&) = delete;
    QueryHierarchy& operator=(const QueryHierarchy&) = delete;

    /// It may lack some of the penalties or the newest closures of traffic files, and its distances are then
    /// lower bounds.
    const FilteredHierarchy& cached() const { return *cached_; }
    bool is_cached_exact() const { return !lacks_closures_ && !lacks_discouraged_ && !lacks_traffic_; }

    /// Whether `exact` may succeed. It needs a cached patch for any discouraged labels, and extents.
    bool can_open() const { return may_open_ && !lacks_discouraged_ && cached_->base().has_extents(); }
    bool has_opened() const { return has_opened_; }
    /// The hierarchy with all the penalties, or null if the turn graph must be searched.
    const FilteredHierarchy* exact() const;
    /// Notes that a search met the closures. The first call counts `searches` towards a patch for them.
    void note_closures_met(std::size_t searches = 1) const;

private:
    const Query& query_;
    bool may_open_;
    bool lacks_closures_ = false;
    bool lacks_discouraged_ = false;
    /// Whether the engine lags, or a search has met a dated closure.
    bool lacks_traffic_ = false;
    std::optional<FilteredHierarchy> cached_;
    mutable std::once_flag is_noted_;
    mutable std::once_flag is_opening_;
    mutable std::atomic<bool> has_opened_ = false;
    mutable std::optional<FilteredHierarchy> opened_;
    mutable const FilteredHierarchy* exact_ = nullptr;
};

/// The key under which the cache keeps all that a query needs. It leaves out dated closures, whose mixes are
/// too many and too brief to be worth a patch.
CoreKey cache_key_of(const Query& query);

}  // namespace sidestep
