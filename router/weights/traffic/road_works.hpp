#pragma once

#include <array>
#include <span>
#include <vector>

#include "dataset/graph/traffic.hpp"

namespace sidestep {

/// A span of time, with both ends.
struct TimeWindow {
    UtcTime first;
    UtcTime last;
};

/// The closures and the dated rows of all traffic files.
class RoadWorks {
public:
    /// Windows with equal keys have the same rows throughout, and the same at some time.
    struct Key {
        /// Whether no row begins or ends in the window.
        bool is_steady() const { return begun[0] == begun[1] && ended[0] == ended[1]; }
        friend auto operator<=>(const Key&, const Key&) = default;

        /// How many rows have begun, and have ended, by the window's first and its last moment.
        std::array<std::size_t, 2> begun;
        std::array<std::size_t, 2> ended;
    };

    /// `rows` are sorted by node.
    RoadWorks(std::vector<RoadSpeed> rows, std::size_t node_count);

    std::span<const RoadSpeed> rows() const { return rows_; }
    bool has_dated_rows() const { return dated_nodes_.size() > 0; }
    /// Whether a node, which is no copy, has a row that begins or ends.
    bool has_dated_row(NodeId node) const { return dated_nodes_.has(index(node)); }
    Key key_of(TimeWindow window) const;
    /// How long it is from `time` until a row next begins or ends, or back until one last did. Nullopt for
    /// never.
    std::optional<std::chrono::milliseconds> time_to_switch(UtcTime time, Direction direction) const;

private:
    std::vector<RoadSpeed> rows_;
    IdPositions dated_nodes_;
    /// Sorted, and without the open ends.
    std::vector<UtcTime> begins_;
    std::vector<UtcTime> ends_;
};

}  // namespace sidestep
