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
    std::optional<ExtractOptions> extract_options;

    /// Opens the dataset, and verifies its checksums if that is quick. If it is missing, damaged or made with
    /// other `extract_options`, it is first prepared in a staging folder, so that the previous one survives a
    /// failure or a kill.
    Dataset open(const Log& log, const Deadline& stop) const;
    /// Summarises the inodes, sizes and times of the input files, or of the dataset's files if there is no
    /// map. `--watch` reloads when it changes.
    std::string stamp() const;
};

/// Makes a source for each dataset that `command` names, and for each pair of a map and a profile.
std::vector<Source> sources_of(const ServeCommand& command);

}  // namespace sidestep
