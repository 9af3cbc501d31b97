#include "router/search/isochrone/level_grid.hpp"

#include <numbers>

#include "router/search/isochrone/outline.hpp"

namespace sidestep {
namespace {

constexpr std::int64_t half_globe = 1'800'000'000;
constexpr double metres_per_unit = metres_per_degree / Coordinate::units_per_degree;
constexpr double cells_across = 512;
constexpr double smallest_cell_metres = 5;
constexpr double margin_metres = 400;
constexpr int smallest_hole_cells = 100;

/// Half of it is a whole number of millionths of a degree, so that replies do not round the outlines.
std::int64_t cell_units(double units) { return 20 * static_cast<std::int64_t>(std::ceil(units / 20)); }

std::int64_t round_down(std::int64_t value, std::int64_t step) {
    return value - (value % step + step) % step;
}

std::int32_t narrow_units(std::int64_t value, std::int64_t most) {
    return static_cast<std::int32_t>(std::clamp(value, -most, most));
}

/// The way from a cell to the nearest that was drawn.
struct ToLine {
    std::int8_t east = 0;
    std::int8_t north = 0;

    int squared() const { return east * east + north * north; }
};

}  // namespace

LevelGrid::LevelGrid(Coordinate origin, const Extent& extent) : origin_{origin} {
    const double narrowing = std::max(0.01, std::cos(origin.lat() * std::numbers::pi / 180));
    const double longest =
        std::max<double>((extent.east - extent.west) * narrowing, extent.north - extent.south);
    cell_height_ = cell_units(std::max(longest / cells_across, smallest_cell_metres / metres_per_unit));
    cell_width_ = cell_units(cell_height_ / narrowing);
    margin_ = std::clamp(static_cast<int>(margin_metres / metres_per_unit / cell_height_), 4, 16);

    // Lines further out still claim land within the margin. The nearer 180th meridian runs between cells.
    const int border = 2 * margin_ + 2;
    const std::int64_t meridian = origin.x < 0 ? -half_globe : half_globe;
    west_ = meridian + round_down(origin.x + extent.west - meridian, cell_width_) - border * cell_width_;
    south_ = round_down(origin.y + extent.south, cell_height_) - border * cell_height_;
    columns_ = static_cast<int>((origin.x + extent.east - west_) / cell_width_) + 1 + border;
    rows_ = static_cast<int>((origin.y + extent.north - south_) / cell_height_) + 1 + border;
    levels_.assign(static_cast<std::size_t>(columns_) * rows_, blank);
}

std::vector<Box> LevelGrid::boxes() const {
    std::vector<Box> boxes;
    for (const std::int64_t west : {west_ - 2 * half_globe, west_, west_ + 2 * half_globe}) {
        const Box box{{narrow_units(west, half_globe), narrow_units(south_, half_globe / 2)},
                      {narrow_units(west + columns_ * cell_width_, half_globe),
                       narrow_units(south_ + rows_ * cell_height_, half_globe / 2)}};
        if (box.min.x < box.max.x) boxes.push_back(box);
    }
    return boxes;
}

LevelGrid::Spot LevelGrid::spot_of(Coordinate point) const {
    return {static_cast<double>(origin_.x + units_east(origin_, point) - west_) / cell_width_,
            static_cast<double>(point.y - south_) / cell_height_};
}

void LevelGrid::lower(Spot spot, int spread, Level level) {
    if (spot.x < spread || spot.y < spread || spot.x >= columns_ - spread || spot.y >= rows_ - spread) return;
    const int middle = static_cast<int>(spot.y) * columns_ + static_cast<int>(spot.x);
    for (int north = -spread; north <= spread; ++north)
        for (int east = -spread; east <= spread; ++east) {
            Level& cell = levels_[middle + north * columns_ + east];
            cell = std::min(cell, level);
        }
}

void LevelGrid::fill_between_lines() {
    // Danielsson's distance transform: a sweep from each corner hands on the way to the nearest line.
    std::vector<ToLine> ways(levels_.size());
    const auto take_over = [&](int cell, int east, int north) {
        const int neighbour = cell + north * columns_ + east;
        if (levels_[neighbour] == blank) return;
        const ToLine way{static_cast<std::int8_t>(ways[neighbour].east + east),
                         static_cast<std::int8_t>(ways[neighbour].north + north)};
        if (way.squared() >= (levels_[cell] == blank ? margin_ * margin_ : ways[cell].squared())) return;
        ways[cell] = way;
        levels_[cell] = levels_[neighbour];
    };
    for (const int up : {1, -1})
        for (int row = up > 0 ? 1 : rows_ - 2; row >= 0 && row < rows_; row += up) {
            const int first = row * columns_;
            for (int cell = first; cell < first + columns_; ++cell) take_over(cell, 0, -up);
            for (int cell = first + 1; cell < first + columns_; ++cell) take_over(cell, -1, 0);
            for (int cell = first + columns_ - 2; cell >= first; --cell) take_over(cell, 1, 0);
        }
}

std::vector<Polygon> LevelGrid::polygons_up_to(Level level) const {
    const std::int64_t meridian = origin_.x < 0 ? -half_globe : half_globe;
    const int cut = static_cast<int>(std::clamp<std::int64_t>((meridian - west_) / cell_width_, 0, columns_));
    std::vector<Polygon> polygons;
    add_polygons(level, 0, cut, polygons);
    add_polygons(level, cut, columns_, polygons);
    return polygons;
}

void LevelGrid::add_polygons(Level level, int from_column, int to_column,
                             std::vector<Polygon>& polygons) const {
    CellMask mask{to_column - from_column, rows_};
    mask.cells.resize(static_cast<std::size_t>(mask.columns) * rows_);
    for (int row = 0; row < rows_; ++row) {
        const std::int64_t south = south_ + row * cell_height_;
        if (south < -half_globe / 2 || south + cell_height_ > half_globe / 2) continue;
        const auto cells = levels_.begin() + row * columns_;
        std::transform(cells + from_column, cells + to_column, mask.cells.begin() + row * mask.columns,
                       [level](Level cell) { return cell <= level; });
    }
    std::int64_t west = west_ + from_column * cell_width_;
    west -= round_down(west + half_globe, 2 * half_globe);
    for (const Outline& outline : trace_outlines(mask, smallest_hole_cells)) {
        Polygon& polygon = polygons.emplace_back();
        for (const auto& points : outline) {
            Ring& ring = polygon.emplace_back();
            for (const OutlinePoint point : points)
                ring.push_back({narrow_units(west + point.x * cell_width_ / 2, half_globe),
                                static_cast<std::int32_t>(south_ + point.y * cell_height_ / 2)});
        }
    }
}

}  // namespace sidestep
