#include "router/search/engine/engine.hpp"

#include <algorithm>

#include "core/graph/rules.hpp"
#include "router/search/top/core_cache.hpp"

namespace sidestep {
namespace {

/// A map of highways alone has the largest cores for its size: each takes about half the dataset's bytes.
std::size_t default_cache_bytes(const Dataset& dataset) {
    return std::max(std::clamp<std::size_t>(6 * dataset.bytes(), 256 << 20, 1 << 30), dataset.bytes() / 4);
}

}  // namespace

Engine::Engine(Dataset dataset, const EngineOptions& options)
    : dataset_{std::move(dataset)},
      graph_{dataset_.graph()},
      hierarchy_{dataset_.hierarchy()},
      cores_{std::make_unique<CoreCache>(
          hierarchy_, options.cache_bytes.value_or(default_cache_bytes(dataset_)), graph_)} {}

Engine::~Engine() = default;

void Engine::prepare_presets(const Deadline& deadline) const {
    const Catalog& known = catalog();
    for (std::size_t vehicle = 0; vehicle < known.vehicles.size(); ++vehicle)
        cores_->request({Rules{known, vehicle}.through}, true);
    for (std::size_t vehicle = 0; vehicle < known.vehicles.size(); ++vehicle)
        if (auto rules = discouraged_for(known.vehicles[vehicle], known.vehicles[vehicle].discourages);
            !rules.empty())
            cores_->request({Rules{known, vehicle}.through, std::move(rules)}, true);
    cores_->wait_until_idle(deadline);

    // Every filter is stricter than this one, so each request has some guide.
    cores_->request({.is_guide = true});
    // Of the labels that are common in the core, the profile's first two get guides: each alone, and both.
    constexpr double common_share = 0.05;
    const Filter preset = Rules{known, 0}.through;
    std::vector<Filter> guides{preset};
    for (const Flags flags : known.vehicles[0].label_flags) {
        if (guides.size() == 4 || !preset.permits(Labels{flags}) ||
            cores_->labels().share_of(flags) < common_share)
            continue;
        for (std::size_t guide = 0, count = guides.size(); guide < count; ++guide) {
            guides.push_back(guides[guide].avoiding(flags));
            cores_->request({.filter = guides.back(), .is_guide = true});
        }
    }
}

CacheStatistics Engine::cache_statistics() const { return cores_->statistics(); }

}  // namespace sidestep
