#pragma once

#include <span>
#include <vector>

#include "base/util/file.hpp"
#include "contractor/remaining_graph.hpp"
#include "dataset/hierarchy/hierarchy_packer.hpp"
#include "dataset/hierarchy/node_record.hpp"

namespace sidestep {

/// Nodes with the arcs that each had when it was contracted, packed as draft records. Ranks are not known
/// yet, so in a draft an arc's other end is a `NodeId`, and its `middle` is a `NodeId` plus 1.
class FinishedNodes {
public:
    /// Copies the vertices' arcs. Call it before `RemainingGraph::remove`.
    void append(const RemainingGraph& graph, std::span<const Removal> removals);

    /// Reorders the drafts so that one search touches few pages of memory, while arcs still lead to later
    /// drafts. `positions` is scratch space, indexed by node. The entries of these nodes are overwritten, and
    /// the entry of any other neighbour must be at least the number of drafts.
    void sort_for_locality(std::span<std::uint32_t> positions);
    /// Reorders the drafts by `ranks`, which is indexed by node.
    void sort_by_rank(std::span<const Rank> ranks);

    /// The start of each draft.
    std::span<const std::byte* const> drafts() const { return drafts_; }

private:
    std::vector<std::vector<std::byte>> chunks_;
    std::vector<const std::byte*> drafts_;
};

/// Takes what a contraction finds out about its nodes.
class NodeSink {
public:
    explicit NodeSink(std::size_t node_count) : extents_{node_count} {}
    virtual ~NodeSink() = default;

    ExtentRecorder& extents() { return extents_; }
    /// Where to note the round in which each node is contracted, or empty. Threads may write different
    /// entries.
    virtual std::span<Round> rounds() { return {}; }
    /// Puts a cell's nodes in the order in which to pack them. Threads may call it for different cells.
    virtual void sort(FinishedNodes& nodes) = 0;
    /// Takes the cells one after another. `labels` is the table that their arcs refer to.
    virtual void add_cell(const FinishedNodes& nodes, const LabelTable& labels) = 0;

private:
    ExtentRecorder extents_;
};

/// Ranks the nodes as they are finished, keeps their drafts until all have a rank, and then packs the
/// hierarchy.
class HierarchyBuilder final : public NodeSink {
public:
    /// The drafts of finished cells are kept in `spill_file`, or in memory if that is null.
    HierarchyBuilder(std::uint32_t node_count, const File* spill_file);

    std::span<Round> rounds() override { return data_.rounds; }
    void sort(FinishedNodes& nodes) override { nodes.sort_for_locality(data_.ranks); }
    /// Gives the nodes of a cell the next ranks.
    void add_cell(const FinishedNodes& nodes, const LabelTable& labels) override;
    /// Gives the last ranks to the nodes that were contracted after the cells, and then to the core.
    HierarchyData finish(const FinishedNodes& top, const FinishedNodes& core, const LabelTable& labels,
                         const RecordSink& sink) &&;

private:
    /// A cell's drafts, end to end. `bytes` is empty while they are in the file.
    struct SpilledCell {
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
    std::vector<SpilledCell> cells_;
};

}  // namespace sidestep
