#include "router/search/ch/query_hierarchy.hpp"

namespace sidestep {
namespace {

/// Bounds a request's memory. An opened node takes about 600 bytes, and half as much again on each thread of
/// a table.
constexpr std::size_t max_opened_nodes = 250'000;

}  // namespace

CoreKey cache_key_of(const Query& query) {
    if (query.penalties == nullptr) return {query.rules.through};
    CoreKey key{query.rules.through, query.penalties->discouraged, query.penalties->closures};
    std::erase_if(key.closures, [](const Penalties::Closure& closure) { return closure.only.has_value(); });
    return key;
}

QueryHierarchy::QueryHierarchy(const Query& query, std::size_t searches, bool may_open)
    : query_{query}, may_open_{may_open} {
    CoreCache& cache = query.engine.cores();
    CoreKey key = cache_key_of(query);
    lacks_traffic_ = !query.engine.lagging().empty() ||
                     (query.penalties != nullptr && query.penalties->closures.size() > key.closures.size());
    std::shared_ptr<const Patch> patch;
    if (!key.closures.empty()) {
        patch = cache.find_patch(key, 0);
        lacks_closures_ = !patch;
        key.closures.clear();
    }
    if (!patch && !key.discouraged.empty()) {
        // A miss counts double towards admission, because the fallback, A* on the turn graph, is so slow.
        patch = cache.find_patch(key, searches > 0 ? 2 : 0);
        lacks_discouraged_ = !patch;
    }
    if (patch)
        cached_.emplace(query.engine.hierarchy(), avoiding_outright(key.filter, key.discouraged),
                        std::move(patch));
    else
        cached_.emplace(query.engine.hierarchy(), key.filter, cache.find(key.filter, searches));
}

void QueryHierarchy::note_closures_met(std::size_t searches) const {
    if (lacks_closures_ && cached_->base().has_extents())
        std::call_once(is_noted_, [&] { query_.engine.cores().find_patch(cache_key_of(query_), searches); });
}

const FilteredHierarchy* QueryHierarchy::exact() const {
    if (is_cached_exact()) return &*cached_;
    if (!can_open()) return nullptr;
    std::call_once(is_opening_, [&] {
        static const Penalties no_penalties;
        if (auto opened = OpenedGraph::open(*cached_, query_.graph(), query_.rules.through,
                                            query_.penalties != nullptr ? *query_.penalties : no_penalties,
                                            max_opened_nodes, query_.deadline, query_.engine.lagging()))
            exact_ = opened->size() == 0 ? &*cached_ : &opened_.emplace(*cached_, std::move(opened));
        has_opened_ = true;
    });
    return exact_;
}

}  // namespace sidestep
