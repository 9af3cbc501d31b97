#pragma once

#include <cstdint>
#include <optional>

#include "base/util/progress.hpp"
#include "dataset/dataset_writer.hpp"

namespace sidestep {

/// Which metrics of a dataset to contract, and with which weights and node order.
struct ContractionPlan {
    /// Contraction stops once the remaining nodes average this many arcs; 0 is no limit.
    std::optional<unsigned> degree_limit;
    /// Positions in `Catalog::metrics`, in rising order, and of no variant. If empty, the profile's default
    /// ones.
    std::vector<std::size_t> metrics;
    /// The changes from a calibration and traffic files: one for each time metric, or none at all.
    std::vector<MetricWeights> weights;
    /// The text of the calibration that `weights` include. It is stored in the dataset.
    std::string calibration;
    StoredTraffic traffic;
    /// Whether to take the node order of the dataset's hierarchy, if it has one and no limit is given.
    bool may_reuse_order = false;
};

/// The size of one metric's hierarchy, for the command's summary.
struct ContractionReport {
    std::size_t metric = 0;
    std::uint64_t arcs = 0;
    std::uint64_t core_nodes = 0;
    bool reused_order = false;
};

/// Contracts the graph of `extracted` (`Dataset::open_extracted`) under each metric, and writes the
/// hierarchies. All time metrics take the node order of the first, which saves two thirds of their work.
std::vector<ContractionReport> contract_dataset(const DatasetWriter& writer, const Dataset& extracted,
                                                ContractionPlan plan = {},
                                                Progress& progress = Progress::silent());

}  // namespace sidestep
