#include "contractor/finished_nodes.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>

#include <algorithm>

namespace sidestep {
namespace {

std::vector<std::byte> drafts_of(const RemainingGraph& graph, std::span<const Removal> removals) {
    std::vector<std::byte> bytes;
    std::vector<ArcFields> arcs;
    for (const Removal& removal : removals) {
        arcs.clear();
        const ArcOrigin* origin = graph.origins(removal.vertex).data();
        for (const Arc& arc : graph.arcs(removal.vertex)) {
            arcs.push_back({{static_cast<Rank>(graph.node_at(arc.other)), arc.weight, arc.labels},
                            origin->secondary,
                            origin->middle == none<NodeId> ? 0 : index(origin->middle) + 1,
                            origin->children});
            ++origin;
        }
        NodeRecord::append(graph.node_at(removal.vertex), arcs,
                           static_cast<std::uint32_t>(graph.leaving(removal.vertex).size()), bytes);
    }
    bytes.resize(bytes.size() + NodeRecord::padding);
    return {bytes.begin(), bytes.end()};
}

}  // namespace

void FinishedNodes::append(const RemainingGraph& graph, std::span<const Removal> removals) {
    constexpr std::size_t chunk_nodes = 256;
    const std::size_t first_chunk = chunks_.size();
    const std::size_t first_draft = drafts_.size();
    chunks_.resize(first_chunk + (removals.size() + chunk_nodes - 1) / chunk_nodes);
    drafts_.resize(first_draft + removals.size());
    tbb::parallel_for(first_chunk, chunks_.size(), [&](std::size_t chunk) {
        const std::size_t first = (chunk - first_chunk) * chunk_nodes;
        const std::size_t count = std::min(chunk_nodes, removals.size() - first);
        chunks_[chunk] = drafts_of(graph, removals.subspan(first, count));
        const std::byte* next = chunks_[chunk].data();
        for (const std::byte*& draft : std::span{drafts_}.subspan(first_draft + first, count)) {
            draft = next;
            next += NodeRecord{draft}.size();
        }
    });
}

/// The order of contraction is cut into bands, each an eighth the size of the one below, so that often
/// visited nodes stay together. Within a band, a node's sort key is the highest node id among itself and the
/// nodes of the band from which arcs lead up to it. That works since nodes that are near on the map have near
/// ids.
void FinishedNodes::sort_for_locality(std::span<std::uint32_t> positions) {
    const auto count = static_cast<std::uint32_t>(drafts_.size());
    std::vector<std::uint64_t> keys(count);
    for (std::uint32_t position = 0; position < count; ++position) {
        keys[position] = index(NodeRecord::node_in(drafts_[position]));
        positions[keys[position]] = position;
    }
    for (std::uint32_t begin = 0, end = 0; begin < count; begin = end) {
        end = count - (count - begin) / 8;
        for (std::uint32_t position = begin; position < end; ++position) {
            const NodeRecord draft{drafts_[position]};
            for (std::uint32_t arc = 0; arc < draft.arc_count(); ++arc)
                if (const std::uint32_t above = positions[draft.arc(arc).other]; above < end)
                    keys[above] = std::max(keys[above], keys[position]);
            keys[position] = keys[position] << 32 | position;
        }
        tbb::parallel_sort(keys.begin() + begin, keys.begin() + end);
    }
    std::vector<const std::byte*> sorted(count);
    for (std::uint32_t position = 0; position < count; ++position)
        sorted[position] = drafts_[static_cast<std::uint32_t>(keys[position])];
    drafts_ = std::move(sorted);
}

}  // namespace sidestep
