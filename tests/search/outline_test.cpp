#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>

#include "router/search/isochrone/outline.hpp"

namespace sidestep {
namespace {

using OutlineRing = std::vector<OutlinePoint>;

int doubled_area(const OutlineRing& ring) {
    int area = 0;
    for (std::size_t at = 1; at < ring.size(); ++at)
        area += ring[at - 1].x * ring[at].y - ring[at].x * ring[at - 1].y;
    return area;
}

bool ring_encloses(const OutlineRing& ring, OutlinePoint point) {
    bool is_inside = false;
    for (std::size_t at = 1; at < ring.size(); ++at) {
        const auto [low, high] =
            std::minmax(ring[at - 1], ring[at], [](auto a, auto b) { return a.y < b.y; });
        if (low.y <= point.y && point.y < high.y &&
            (high.x - low.x) * (point.y - low.y) > (point.x - low.x) * (high.y - low.y))
            is_inside = !is_inside;
    }
    return is_inside;
}

int outlines_over(const std::vector<Outline>& outlines, OutlinePoint point) {
    return std::ranges::count_if(outlines, [&](const Outline& outline) {
        return ring_encloses(outline.front(), point) &&
               std::none_of(outline.begin() + 1, outline.end(),
                            [&](const auto& hole) { return ring_encloses(hole, point); });
    });
}

/// Edges run along the axes or at 45°, so two that meet share a point at a quarter of a cell.
bool rings_are_apart(const std::vector<Outline>& outlines) {
    std::set<std::pair<int, int>> passed;
    for (const Outline& outline : outlines)
        for (const OutlineRing& ring : outline)
            for (std::size_t at = 1; at < ring.size(); ++at) {
                const int east = ring[at].x - ring[at - 1].x;
                const int north = ring[at].y - ring[at - 1].y;
                const int steps = std::max(std::abs(east), std::abs(north));
                for (int step = 0; step < 2 * steps; ++step)
                    if (!passed
                             .emplace(2 * ring[at - 1].x + step * east / steps,
                                      2 * ring[at - 1].y + step * north / steps)
                             .second)
                        return false;
            }
    return true;
}

void check_validity(const std::vector<Outline>& outlines) {
    CHECK(rings_are_apart(outlines));
    for (const Outline& outline : outlines)
        for (const OutlineRing& ring : outline) {
            const bool is_outer = &ring == &outline.front();
            CHECK(ring.front() == ring.back());
            CHECK((doubled_area(ring) > 0) == is_outer);
            if (!is_outer) CHECK(ring_encloses(outline.front(), ring.front()));
        }
}

TEST_CASE("the outlines of random cells are valid, hold just those cells, and grow with them") {
    std::mt19937 random{4};
    std::size_t holes = 0;
    for (int round = 0; round < 100; ++round) {
        CellMask mask{14, 11};
        CellMask larger = mask;
        for (int cell = 0; cell < mask.columns * mask.rows; ++cell) {
            mask.cells.push_back(static_cast<int>(random() % 100) < round);
            larger.cells.push_back(mask.cells.back() != 0 || random() % 8 == 0);
        }
        const auto exact = trace_outlines(mask, 0);
        const auto filled = trace_outlines(mask, 12);
        const auto grown = trace_outlines(larger, 12);
        check_validity(exact);
        check_validity(filled);
        for (const Outline& outline : exact) holes += outline.size() - 1;
        for (int cell = 0; cell < mask.columns * mask.rows; ++cell) {
            const OutlinePoint middle{2 * (cell % mask.columns) + 1, 2 * (cell / mask.columns) + 1};
            CHECK(outlines_over(exact, middle) == mask.cells[cell]);
            CHECK(outlines_over(filled, middle) >= mask.cells[cell]);
            CHECK(outlines_over(grown, middle) >= outlines_over(filled, middle));
            CHECK(outlines_over(grown, middle) <= 1);
        }
    }
    CHECK(holes > 100);
}

TEST_CASE("an island in a hole is a polygon of its own, and goes when the hole is filled") {
    CellMask mask{9, 9};
    for (int cell = 0; cell < 81; ++cell)
        mask.cells.push_back(std::max(std::abs(cell % 9 - 4), std::abs(cell / 9 - 4)) % 3 == 1);
    const auto kept = trace_outlines(mask, 1);
    REQUIRE(kept.size() == 2);
    CHECK(kept[0].size() == 2);
    CHECK(kept[1].size() == 2);
    const auto filled = trace_outlines(mask, 50);
    REQUIRE(filled.size() == 1);
    CHECK(filled[0].size() == 1);
}

}  // namespace
}  // namespace sidestep
