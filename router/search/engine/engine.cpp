#include "router/search/engine/engine.hpp"

#include <algorithm>

#include "router/search/top/core_cache.hpp"

namespace sidestep {

Engine::Engine(Dataset dataset, const EngineOptions& options)
    : dataset_{std::move(dataset)},
      graph_{dataset_.graph()},
      hierarchy_{dataset_.hierarchy()},
      cores_{std::make_unique<CoreCache>(
          hierarchy_, options.cache_bytes.value_or(std::max<std::size_t>(256 << 20, dataset_.bytes() / 8)),
          graph_)} {}

Engine::~Engine() = default;

void Engine::prepare_common_rules() const {
    const Catalog& known = catalog();
    cores_->request(Rules{known, 0}.through);
    for (const char* name : {"toll", "motorway", "ferry"})
        if (const auto label = known.find_label(name))
            cores_->request(Rules{known, 0, LabelChoice{}.set(*label), {}, known.vehicles[0].size}.through);
    for (std::size_t vehicle = 1; vehicle < known.vehicles.size(); ++vehicle)
        cores_->request(Rules{known, vehicle}.through);
}

CacheStatistics Engine::cache_statistics() const { return cores_->statistics(); }

}  // namespace sidestep
