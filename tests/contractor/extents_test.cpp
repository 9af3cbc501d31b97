#include <doctest/doctest.h>

#include <random>

#include "dataset/hierarchy/extents.hpp"

namespace sidestep {
namespace {

TEST_CASE("the tree of extents finds exactly the nodes whose boxes hold a cell") {
    std::mt19937_64 random{1};
    const auto box_of_size = [&](unsigned bits) {
        const auto span = [&] { return static_cast<std::uint16_t>(random() % (1U << bits)); };
        const auto west = static_cast<std::uint16_t>(random());
        const auto south = static_cast<std::uint16_t>(random());
        return GridBox{west, south, static_cast<std::uint16_t>(std::min(west + span(), 0xFFFF)),
                       static_cast<std::uint16_t>(std::min(south + span(), 0xFFFF))};
    };
    std::size_t hits = 0;
    // These sizes give trees of no level up to four.
    for (const std::uint32_t count : {0, 1, 16, 22, 400, 6000}) {
        std::vector<GridBox> extents(count);
        for (GridBox& extent : extents)
            extent = random() % 4 == 0 ? GridBox::empty() : box_of_size(random() % 17);
        std::vector<std::byte> entries;
        std::vector<GridBox> boxes;
        ExtentTree::pack(
            count,
            [&](std::uint32_t at) {
                return NodeExtent{id_at<NodeId>(at), extents[at]};
            },
            entries, boxes);
        const ExtentTree tree{entries, boxes};
        REQUIRE(tree.is_well_formed(count));

        for (const std::size_t cell_count : {0, 1, 30}) {
            std::vector<GridBox> cells(cell_count);
            for (GridBox& cell : cells) cell = box_of_size(0);
            std::vector<NodeId> expected;
            for (std::uint32_t node = 0; node < count; ++node)
                if (std::ranges::any_of(
                        cells, [&](GridBox cell) { return join(cell, extents[node]) == extents[node]; }))
                    expected.push_back(id_at<NodeId>(node));
            std::vector<NodeId> found;
            tree.for_nodes_over(cells, [&](NodeId node) { found.push_back(node); });
            std::ranges::sort(found);
            CHECK(found == expected);
            hits += found.size();
        }
    }
    CHECK(hits > 200);
}

}  // namespace
}  // namespace sidestep
