#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "core/dataset/dataset.hpp"
#include "router/search/top/cache_statistics.hpp"

namespace sidestep {

class CoreCache;

struct EngineOptions {
    /// The most memory that customised cores may take. 0 turns customisation off. The default follows the
    /// dataset's size.
    std::optional<std::size_t> cache_bytes;
};

/// A dataset that is ready for searches, from any number of threads.
class Engine {
public:
    explicit Engine(Dataset dataset, const EngineOptions& options = {});
    ~Engine();

    const Dataset& dataset() const { return dataset_; }
    const Catalog& catalog() const { return dataset_.catalog(); }
    const Graph& graph() const { return graph_; }
    const Hierarchy& hierarchy() const { return hierarchy_; }

    /// Customises the core for each vehicle's preset, and waits for that. Guides for first requests follow in
    /// the background.
    void prepare_presets(const Deadline& deadline = Deadline::never()) const;
    CacheStatistics cache_statistics() const;
    CoreCache& cores() const { return *cores_; }

private:
    Dataset dataset_;
    Graph graph_;
    Hierarchy hierarchy_;
    std::unique_ptr<CoreCache> cores_;
};

}  // namespace sidestep
