#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

#include "base/io/log.hpp"

namespace sidestep {

/// How a router treats its speed files.
struct SpeedFileOptions {
    /// Whether to obey each change of a file. One that is refused then keeps its last good rows, and is no
    /// error.
    bool follows = false;
    /// For how long a followed file's live speeds count after its last change. 0 is for ever. The default is
    /// in docs/traffic.md.
    std::optional<std::chrono::duration<double>> max_age;
    /// Where a followed file's last good text is kept for the next start. Empty for nowhere.
    std::filesystem::path copies_folder;
    Log log = Log::silent();
};

/// What a dataset has from one speed file.
struct SpeedFileStatus {
    std::string name;
    /// Of the text that is in use.
    std::uint64_t rows = 0;
    std::uint64_t matched_rows = 0;
    /// Lines on the rows and columns that have no effect.
    std::string remarks;
    /// The seconds since that text was written, or nullopt if there is none.
    std::optional<double> age;
    bool has_lapsed = false;
    /// Why the file is refused as it is now, or empty.
    std::string error;
};

}  // namespace sidestep
