#pragma once

#include <cstdint>
#include <vector>

namespace sidestep {

/// A bitmap of square cells, in rows from south to north. Cells outside it count as empty.
struct CellMask {
    int columns;
    int rows;
    std::vector<std::uint8_t> cells;

    bool is_filled(int column, int row) const {
        return column >= 0 && column < columns && row >= 0 && row < rows &&
               cells[row * columns + column] != 0;
    }
};

/// A position in half cells east and north of a mask's south-west corner.
struct OutlinePoint {
    int x;
    int y;

    friend constexpr bool operator==(OutlinePoint, OutlinePoint) = default;
};

/// Closed rings: the outer one anticlockwise, then its holes clockwise.
using Outline = std::vector<std::vector<OutlinePoint>>;

/// Traces the outlines of the filled cells, as marching squares does. No two rings touch, and filling more
/// cells gives a shape that covers this one. Holes of fewer than `min_hole_cells` cells are filled.
std::vector<Outline> trace_outlines(const CellMask& mask, int min_hole_cells);

}  // namespace sidestep
