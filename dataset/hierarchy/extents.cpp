#include "dataset/hierarchy/extents.hpp"

#include <bit>

#include "base/util/packer.hpp"

namespace sidestep {
namespace {

constexpr std::size_t extents_per_box = 16;

/// Sizes are stored in place of the far corner, since they pack into fewer bytes.
struct ExtentEntry {
    NodeId node;
    std::uint32_t west;
    std::uint32_t south;
    std::uint32_t width;
    std::uint32_t height;

    GridBox box() const {
        return {static_cast<std::uint16_t>(west), static_cast<std::uint16_t>(south),
                static_cast<std::uint16_t>(west + width), static_cast<std::uint16_t>(south + height)};
    }
};

/// Where each level of the tree begins in its boxes, leaves first, and then where the last ends.
std::vector<std::size_t> level_starts(std::size_t entry_count) {
    std::vector<std::size_t> starts{0};
    for (std::size_t count = entry_count; count > 0 && (starts.size() == 1 || count > 1);) {
        count = (count + extents_per_box - 1) / extents_per_box;
        starts.push_back(starts.back() + count);
    }
    return starts;
}

/// Descends the tree with all cells at once. Each box passes on only the cells that it holds.
struct ExtentSearch {
    void descend(std::size_t level, std::size_t number, std::size_t first_cell) {
        const std::size_t end_cell = cells.size();
        const GridBox box = boxes[starts[level] + number];
        GridBox held = GridBox::empty();
        for (std::size_t at = first_cell; at < end_cell; ++at)
            if (const GridBox cell = cells[at]; box.intersects(cell)) {
                cells.push_back(cell);
                held = join(held, cell);
            }
        const std::size_t first = number * extents_per_box;
        const std::size_t below = level == 0 ? entries.size() : starts[level] - starts[level - 1];
        for (std::size_t child = first;
             child < std::min(below, first + extents_per_box) && cells.size() > end_cell; ++child)
            if (level == 0)
                test(entries[child], held, std::span{cells}.subspan(end_cell));
            else if (boxes[starts[level - 1] + child].intersects(held))
                descend(level - 1, child, end_cell);
        cells.resize(end_cell);
    }

    void test(ExtentEntry entry, GridBox held, std::span<const GridBox> inside) const {
        const GridBox box = entry.box();
        if (box.intersects(held) &&
            std::ranges::any_of(inside, [&](GridBox cell) { return box.intersects(cell); }))
            visit(entry.node);
    }

    PackedArray<ExtentEntry> entries;
    std::span<const GridBox> boxes;
    /// A stack, with the cells of each box on the way down after those of its parent.
    std::vector<GridBox> cells;
    const std::function<void(NodeId)>& visit;
    std::vector<std::size_t> starts = level_starts(entries.size());
};

}  // namespace

GridBox cell_of(const Graph& graph, NodeId node) {
    const Box& map = graph.index_boxes.back().box;
    const auto points = graph.points_of(graph.road_of(node));
    const Coordinate point = points[points.size() / 2];
    const auto cell = [](std::int64_t value, std::int64_t min, std::int64_t max) {
        return static_cast<std::uint16_t>(((value - min) << 16) / (max - min + 1));
    };
    const std::uint16_t x = cell(point.x, map.min.x, map.max.x);
    const std::uint16_t y = cell(point.y, map.min.y, map.max.y);
    return {x, y, x, y};
}

void ExtentTree::pack(std::uint32_t count, const std::function<NodeExtent(std::uint32_t)>& extent_at,
                      std::vector<std::byte>& entries, std::vector<GridBox>& boxes) {
    Packer<ExtentEntry> packer{
        [&](std::span<const std::byte> bytes) { entries.insert(entries.end(), bytes.begin(), bytes.end()); }};
    const auto add_to_boxes = [&](std::size_t number, GridBox box) {
        if (number % extents_per_box == 0) boxes.push_back(box);
        boxes.back() = join(boxes.back(), box);
    };
    // Extents of one size class stay together, so that a few large ones do not widen every box.
    for (unsigned size_class = 0; size_class <= 8; ++size_class)
        for (std::uint32_t at = 0; at < count; ++at) {
            const auto [node, box] = extent_at(at);
            const std::uint32_t width = box.east - box.west;
            const std::uint32_t height = box.north - box.south;
            if (box == GridBox::empty() || std::bit_width(width | height) / 2 != size_class) continue;
            add_to_boxes(packer.size(), box);
            packer.push_back({node, box.west, box.south, width, height});
        }
    const std::vector<std::size_t> starts = level_starts(packer.size());
    for (std::size_t level = 0; level + 2 < starts.size(); ++level)
        for (std::size_t at = starts[level]; at < starts[level + 1]; ++at)
            add_to_boxes(at - starts[level], boxes[at]);
    std::move(packer).finish();
}

void ExtentTree::for_nodes_over(std::span<const GridBox> cells,
                                const std::function<void(NodeId)>& visit) const {
    ExtentSearch search{PackedArray<ExtentEntry>{entries}, boxes, {cells.begin(), cells.end()}, visit};
    if (!boxes.empty()) search.descend(search.starts.size() - 2, 0, 0);
}

bool ExtentTree::is_well_formed(std::size_t node_count) const {
    const PackedArray<ExtentEntry> packed{entries};
    return packed.is_well_formed() && boxes.size() == level_starts(packed.size()).back() &&
           std::all_of(packed.begin(), packed.end(),
                       [&](ExtentEntry entry) { return index(entry.node) < node_count; });
}

}  // namespace sidestep
