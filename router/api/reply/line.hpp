#pragma once

#include <span>
#include <vector>

#include "core/io/json_writer.hpp"
#include "router/api/reply/route_style.hpp"

namespace sidestep {

void write_line(JsonWriter& json, std::span<const Coordinate> line, LineFormat format);

/// Drops the points that make less than a few pixels' difference on a screen that shows all of `line`. Those
/// at the positions in `kept` stay; these rise from the first point to the last.
void simplify_line(std::vector<Coordinate>& line, std::span<const std::size_t> kept);

}  // namespace sidestep
