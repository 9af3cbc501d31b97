#pragma once

#include <span>
#include <vector>

#include "contractor/finished_nodes.hpp"
#include "core/hierarchy/hierarchy_packer.hpp"
#include "core/util/file.hpp"

namespace sidestep {

/// Ranks the nodes as they are finished, keeps their drafts until all have a rank, and then packs the
/// hierarchy.
class HierarchyBuilder {
public:
    /// The drafts of tiles wait in `spill_file`, or in memory if that is null.
    HierarchyBuilder(std::uint32_t node_count, const File* spill_file);

    /// Indexed by node. Threads may set those of different nodes.
    std::span<Round> rounds() { return data_.rounds; }
    /// Calls `FinishedNodes::sort_for_locality`. Threads may call it for different tiles.
    void sort_for_locality(FinishedNodes& nodes) { nodes.sort_for_locality(data_.ranks); }

    /// Gives the nodes of a tile the next ranks. `labels` is the table that their arcs refer to.
    void add_tile(const FinishedNodes& nodes, const LabelTable& labels);
    /// Gives the last ranks to the nodes that were contracted after the tiles, and then to the core.
    HierarchyData finish(const FinishedNodes& top, const FinishedNodes& core, const LabelTable& labels,
                         const RecordSink& sink) &&;

private:
    /// A tile's drafts, end to end. `bytes` is empty while they are in the file.
    struct SpilledTile {
        std::uint64_t offset;
        std::size_t size;
        std::vector<std::byte> bytes;
        std::vector<Labels> label_sets;
    };

    void assign_ranks(const FinishedNodes& nodes);

    HierarchyData data_;
    Rank next_rank_ = 0;
    const File* spill_file_;
    std::uint64_t spilled_bytes_ = 0;
    std::vector<SpilledTile> tiles_;
};

}  // namespace sidestep
