#pragma once

#include <optional>
#include <vector>

#include "cli/console/failures.hpp"
#include "cli/serve/serve_command.hpp"
#include "extractor/extract.hpp"

namespace sidestep {

/// A dataset to serve, and how to make it if the user named a map.
struct Source {
    std::filesystem::path dataset;
    std::optional<ExtractOptions> recipe;

    /// Opens the dataset, first preparing it unless it is whole and follows the recipe. That is done aside,
    /// so the previous dataset survives a failure or a kill. Its checksums are verified if that is quick.
    Dataset open(const Log& log, const Deadline& stop) const;
    /// Changes when the recipe's files do, or without one, the dataset's.
    std::string stamp() const;
};

/// One for each dataset, and one for each map and profile.
std::vector<Source> sources_of(const ServeCommand& command);

}  // namespace sidestep
