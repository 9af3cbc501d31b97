#pragma once

#include <cstdint>
#include <vector>

namespace sidestep {

/// Square cells that are filled or not, in rows from south to north. All beyond it is empty.
struct CellMask {
    int columns;
    int rows;
    std::vector<std::uint8_t> cells;

    bool is_filled(int column, int row) const {
        return column >= 0 && column < columns && row >= 0 && row < rows &&
               cells[row * columns + column] != 0;
    }
};

/// Half cells east and north of a mask's corner.
struct OutlinePoint {
    int x;
    int y;

    friend constexpr bool operator==(OutlinePoint, OutlinePoint) = default;
};

/// Closed rings: the outer one anticlockwise, then its holes clockwise.
using Outline = std::vector<std::vector<OutlinePoint>>;

/// The outlines of the filled cells, with their corners cut. No two rings touch, and more cells give a
/// shape that covers this one. Holes of fewer than `smallest_hole` cells are filled.
std::vector<Outline> trace_outlines(const CellMask& mask, int smallest_hole);

}  // namespace sidestep
