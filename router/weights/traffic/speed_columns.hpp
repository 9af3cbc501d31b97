#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sidestep {

/// What each column of a traffic file means. The default is a file with no header, as OSRM reads it.
struct SpeedColumns {
    static constexpr std::size_t absent = std::string::npos;

    /// The header's cells, or empty if the file has no header.
    std::vector<std::string> header;
    std::size_t from = 0;
    std::size_t to = 1;
    std::size_t speed = 2;
    std::size_t rate = 3;
    std::size_t way = absent;
    std::size_t direction = absent;
    std::size_t unit = absent;
    std::size_t closed = absent;
    std::size_t status = absent;
    std::size_t valid_from = absent;
    std::size_t valid_until = absent;
    /// The km/h in one unit of the column `speed`.
    double to_kmh = 1;
    /// Other columns that would limit a row, to some vehicles or hours.
    std::vector<std::size_t> conditions;
    /// The error message if rows cannot be read by this header, or else empty.
    std::string fault;

    /// Returns nothing unless `header` names a speed or a closure, and two nodes or a way.
    static std::optional<SpeedColumns> named_by(const std::vector<std::string>& header);

    bool uses(std::size_t column) const;
};

/// The km/h in one of a unit such as `mph` or `metres per second`, if it is known.
std::optional<double> kmh_per_unit(std::string_view unit);

}  // namespace sidestep
