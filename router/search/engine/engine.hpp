#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "core/dataset/dataset.hpp"
#include "router/search/top/cache_statistics.hpp"

namespace sidestep {

class CoreCache;

struct EngineOptions {
    /// The most memory that cores contracted for single sets of rules may take. 0 turns that off. By
    /// default 256 MiB, or an eighth of the dataset if that is more, which holds the common ones.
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

    /// Starts to contract the core, in the background, for each vehicle's preset and the commonest choices.
    void prepare_common_rules() const;
    CacheStatistics cache_statistics() const;
    CoreCache& cores() const { return *cores_; }

private:
    Dataset dataset_;
    Graph graph_;
    Hierarchy hierarchy_;
    std::unique_ptr<CoreCache> cores_;
};

}  // namespace sidestep
