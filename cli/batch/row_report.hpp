#pragma once

#include <fmt/core.h>

#include "cli/batch/place_file.hpp"
#include "core/util/progress.hpp"

namespace sidestep {

/// Reports the rows of a file that are bad or doubtful: the first few by line, and then how many there were.
class RowReport {
public:
    RowReport(const PlaceFile& file, Progress& progress) : file_{file}, progress_{progress} {}

    void add(std::uint64_t line, std::string_view problem) {
        if (++count_ <= max_shown)
            progress_.warn(fmt::format("{}, line {}: {}", file_.name(), line, problem));
    }
    void finish() const {
        if (count_ > max_shown)
            progress_.warn(fmt::format("{}: and {} more such rows", file_.name(), count_ - max_shown));
    }

private:
    static constexpr std::uint64_t max_shown = 100;

    const PlaceFile& file_;
    Progress& progress_;
    std::uint64_t count_ = 0;
};

}  // namespace sidestep
