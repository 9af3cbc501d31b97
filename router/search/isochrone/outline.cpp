#include "router/search/isochrone/outline.hpp"

namespace sidestep {
namespace {

/// One side of a filled cell, towards an empty one.
struct CellSide {
    int column;
    int row;
    /// The step to the empty cell.
    int east;
    int north;

    friend constexpr bool operator==(CellSide, CellSide) = default;
    OutlinePoint middle() const { return {2 * column + 1 + east, 2 * row + 1 + north}; }

    /// The next side along the ring, keeping the filled cells on the left. Cells that touch at a corner are
    /// connected.
    CellSide next(const CellMask& mask) const {
        const int ahead_column = column - north;
        const int ahead_row = row + east;
        if (mask.is_filled(ahead_column + east, ahead_row + north))
            return {ahead_column + east, ahead_row + north, north, -east};
        if (mask.is_filled(ahead_column, ahead_row)) return {ahead_column, ahead_row, east, north};
        return {column, row, -north, east};
    }
};

/// Finds rings by scanning the rows. The ring that was crossed last tells which outline a new ring belongs
/// to.
class OutlineTracer {
public:
    OutlineTracer(const CellMask& mask, int min_hole_cells)
        : mask_{mask},
          min_hole_cells_{min_hole_cells},
          ring_at_((mask.columns + 1) * std::size_t(mask.rows), unseen) {}

    std::vector<Outline> trace() && {
        for (int row = 0; row < mask_.rows; ++row) {
            int owner = 0;
            bool was_filled = false;
            for (int column = 0; column <= mask_.columns; ++column) {
                if (mask_.is_filled(column, row) == was_filled) continue;
                was_filled = !was_filled;
                const CellSide side =
                    was_filled ? CellSide{column, row, -1, 0} : CellSide{column - 1, row, 1, 0};
                if (ring_at(side) == unseen) add_ring(side, owner);
                owner = owners_[ring_at(side)];
                if (owner != dropped) last_outline_ = owner;
            }
        }
        return std::move(outlines_);
    }

private:
    static constexpr int unseen = -1;
    static constexpr int dropped = -1;

    int& ring_at(CellSide side) { return ring_at_[side.row * (mask_.columns + 1) + side.middle().x / 2]; }

    void add_ring(CellSide first, int previous_owner) {
        std::vector<OutlinePoint> ring{first.middle()};
        int cells = 0;
        CellSide side = first;
        do {
            if (side.east != 0) ring_at(side) = static_cast<int>(owners_.size());
            cells += side.east * (side.middle().x / 2);
            side = side.next(mask_);
            extend(ring, side.middle());
        } while (side != first);

        const bool is_hole = cells < 0;
        if (is_hole ? -cells < min_hole_cells_ : previous_owner == dropped) return owners_.push_back(dropped);
        if (!is_hole) outlines_.emplace_back();
        owners_.push_back(is_hole ? last_outline_ : static_cast<int>(outlines_.size()) - 1);
        outlines_[owners_.back()].push_back(std::move(ring));
    }

    /// Appends `point`, merging horizontal and vertical runs. Points on a diagonal are kept, so that outlines
    /// which share it still do after rounding.
    static void extend(std::vector<OutlinePoint>& ring, OutlinePoint point) {
        if (ring.size() >= 2) {
            const OutlinePoint a = ring[ring.size() - 2];
            const OutlinePoint b = ring.back();
            if ((a.x == b.x && b.x == point.x) || (a.y == b.y && b.y == point.y)) ring.pop_back();
        }
        ring.push_back(point);
    }

    const CellMask& mask_;
    int min_hole_cells_;
    /// The ring of each cell side that faces east or west.
    std::vector<int> ring_at_;
    /// The outline of each ring.
    std::vector<int> owners_;
    int last_outline_ = 0;
    std::vector<Outline> outlines_;
};

}  // namespace

std::vector<Outline> trace_outlines(const CellMask& mask, int min_hole_cells) {
    return OutlineTracer{mask, min_hole_cells}.trace();
}

}  // namespace sidestep
