#pragma once

#include <cstdint>
#include <optional>

#include "core/dataset/dataset.hpp"
#include "core/util/progress.hpp"

namespace sidestep {

/// The sizes of a contracted graph and its hierarchy, for the command's summary.
struct ContractionReport {
    std::uint64_t nodes = 0;
    std::uint64_t turns = 0;
    std::uint64_t arcs = 0;
    std::uint64_t core_nodes = 0;
    bool reused_order = false;
};

/// Contracts the graph of `extracted` (`Dataset::open_extracted`) and writes its hierarchy.
///
/// Contraction stops once the remaining nodes average `degree_limit` arcs; 0 is no limit. With `traffic` and
/// no limit given, it reuses the node order of the dataset's hierarchy, if there is one.
ContractionReport contract_dataset(const DatasetWriter& writer, const Dataset& extracted,
                                   std::optional<unsigned> degree_limit = {}, const Traffic& traffic = {},
                                   Progress& progress = Progress::silent());

}  // namespace sidestep
