#include "router/search/layers.hpp"

#include "router/search/core_cache.hpp"
#include "router/search/query.hpp"

namespace sidestep {

Layers layers_for(const Query& query, std::size_t searches) {
    const Filter& filter = query.rules.through;
    return {query.engine.hierarchy(), filter, query.engine.cores().find(filter, searches)};
}

}  // namespace sidestep
