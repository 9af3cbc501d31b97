#pragma once

#include <memory>
#include <vector>

#include "contractor/opened_nodes.hpp"

namespace sidestep {

/// A hierarchy for other costs, made by contracting again just the nodes that the change may affect. It keeps
/// every rank and all labels, and shares the records of the other nodes, so searches take it for a stored
/// one.
class Revision {
public:
    /// Runs on the caller's TBB arena. What `below` refers to must outlive this.
    Revision(const Hierarchy& below, const MetricGraph& metric, const ChangedNodes& changed,
             const Deadline& deadline = Deadline::never());
    Revision(const Revision&) = delete;
    Revision& operator=(const Revision&) = delete;

    const Hierarchy& hierarchy() const { return hierarchy_; }

private:
    class Writer;

    void unpack_core();

    /// The new records. A shortcut holds the distance to its middle, so they must never move.
    std::vector<std::vector<std::byte>> chunks_;
    RevisedRecords revised_;
    /// Has the label sets, the core's arcs and the new extents.
    HierarchyData data_;
    Hierarchy hierarchy_;
};

}  // namespace sidestep
