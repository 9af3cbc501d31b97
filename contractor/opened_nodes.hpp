#pragma once

#include <span>
#include <vector>

#include "base/util/deadline.hpp"
#include "contractor/labelled_graph.hpp"
#include "dataset/hierarchy/hierarchy.hpp"

namespace sidestep {

/// The nodes whose costs differ from those that a hierarchy was made with.
struct ChangedNodes {
    /// Copies are listed too.
    std::vector<NodeId> all;
    /// Those whose weight rose, which can spoil a witness.
    std::vector<NodeId> raised;
    bool has_lowered = false;
};

/// The nodes whose contraction a change of costs undoes, as the input of a new contraction with all labels.
/// They are numbered from 0 in the order of their ids, and called vertices here. In a hierarchy with no
/// extents, every node is opened.
class OpenedNodes {
public:
    /// A shortcut between two opened nodes whose middle stays contracted, so that no changed node lies in it.
    struct KeptShortcut {
        std::uint32_t tail;
        std::uint32_t head;
        /// As it is stored, in any `SecondaryLayout`.
        Cost cost;
        LabelsId labels;
        ShortcutChildren children;
        GridBox box;
        const std::byte* middle;
    };

    /// `below` and `metric` must outlive this.
    OpenedNodes(const Hierarchy& below, const MetricGraph& metric, const ChangedNodes& changed,
                const Deadline& deadline);

    std::uint32_t size() const { return vertices_.size(); }
    /// Both by vertex.
    std::span<const NodeId> nodes() const { return nodes_; }
    std::span<const Rank> ranks() const { return ranks_; }
    bool has_rank(Rank rank) const { return is_opened_[rank]; }
    /// Sorted by tail.
    std::span<const KeptShortcut> kept() const { return kept_; }

    /// As `GraphSource::read`. The middle of a kept shortcut is `size()` plus its position in `kept()`.
    LabelledGraph arcs_from(std::uint32_t begin, std::uint32_t end) const;

private:
    void open(const ChangedNodes& changed, const Deadline& deadline);
    void keep_shortcuts_at(std::uint32_t vertex, std::vector<KeptShortcut>& kept) const;

    const Hierarchy& below_;
    const MetricGraph& metric_;
    /// By rank.
    std::vector<bool> is_opened_;
    std::vector<NodeId> nodes_;
    std::vector<Rank> ranks_;
    /// By node.
    IdPositions vertices_;
    std::vector<KeptShortcut> kept_;
};

}  // namespace sidestep
