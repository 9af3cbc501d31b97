#include "router/search/hierarchy/filtered_hierarchy.hpp"

#include "router/search/top/core_cache.hpp"
#include "router/search/top/discouraged_core.hpp"

namespace sidestep {

FilteredHierarchy hierarchy_for(const Query& query, std::size_t searches) {
    const Filter& filter = query.rules.through;
    // A smaller core is crossed sooner than a guide is consulted.
    constexpr Rank smallest_guided_core = 40'000;
    const Hierarchy& base = query.engine.hierarchy();
    auto top = query.engine.cores().find(filter, searches);
    auto guide =
        top || base.core_size() < smallest_guided_core ? nullptr : query.engine.cores().find_looser(filter);
    return {base, filter, std::move(top), std::move(guide)};
}

std::optional<FilteredHierarchy> discouraging_hierarchy_for(const Query& query, std::size_t searches) {
    const Penalties* penalties = query.penalties;
    if (penalties == nullptr || penalties->discouraged.empty() || !penalties->closures.empty())
        return std::nullopt;
    auto core = query.engine.cores().find(query.rules.through, penalties->discouraged, searches);
    if (!core) return std::nullopt;
    return FilteredHierarchy{query.engine.hierarchy(),
                             avoiding_outright(query.rules.through, penalties->discouraged), std::move(core)};
}

}  // namespace sidestep
