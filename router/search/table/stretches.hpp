#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/util/sparse_map.hpp"
#include "router/search/ch/filtered_hierarchy.hpp"
#include "router/search/graph/step_costs.hpp"

namespace sidestep {

/// Times the parts that the paths of a table are made of. A part is passed whole, unless the hour changes on
/// the way or a timetable lies in it. It is then split, once for all the paths that share it. Each thread
/// needs its own.
class Stretches {
public:
    using Id = std::uint32_t;

    /// What decides the time of a path, as far as it can be added up.
    struct Summary {
        friend Summary operator+(const Summary& a, const Summary& b) {
            return {a.shares + b.shares, a.has_timetable || b.has_timetable};
        }

        PaceShares shares;
        bool has_timetable = false;
    };
    /// The results of `pass` where a timetable closes the stretch or raises its weight, and where it admits
    /// only destination traffic.
    static constexpr Elapsed blocked = ~Elapsed{0};
    static constexpr Elapsed restricted = blocked - 1;
    static bool is_time(Elapsed elapsed) { return elapsed < first_closed; }
    /// If a dated closure is what blocked the stretch, that closure.
    const Penalties::Closure* closure_of(Elapsed result) const {
        return is_time(result) || result >= restricted ? nullptr : &closures_[result - first_closed];
    }

    /// The arguments must outlive this.
    Stretches(const Query& query, const FilteredHierarchy& hierarchy)
        : graph_{query.graph()},
          shares_{query.engine.pace_shares()},
          hierarchy_{hierarchy},
          clock_{query.clock()},
          runs_forwards_{direction_of_time(query) == Direction::forward} {}

    /// The best arc between two heights.
    Id of_arc(Rank tail, Rank head);
    /// A path of the turn graph, from an offset on its first node to one on its last.
    Id of_path(std::span<const NodeId> nodes, Length start_offset, Length end_offset);
    const Summary& summary_of(Id id) const { return stretches_[id].summary; }

    /// When a path ends that begins at `entry`. Empty if its summary cannot tell.
    std::optional<Elapsed> pass_whole(const Summary& summary, Elapsed entry) {
        return summary.has_timetable ? std::nullopt : clock_.end_of(summary.shares, entry);
    }
    /// When a stretch ends that begins at `entry`. For a time of arrival, it begins at its far end.
    Elapsed pass(Id id, Elapsed entry) {
        if (!is_time(entry)) return entry;
        const std::optional<Elapsed> end = pass_whole(stretches_[id].summary, entry);
        return end ? *end : pass_in_parts(id, entry);
    }

private:
    /// `pass` gives this plus a position in `closures_` in place of `blocked`.
    static constexpr Elapsed first_closed = Elapsed{1} << 63;

    struct Stretch {
        Summary summary;
        /// Its parts are consecutive. A shortcut has none until it is split.
        Id first_part = 0;
        Id end_part = 0;
        /// A stretch with no parts is this shortcut. Or else it is the tail between two offsets, and then the
        /// turn onto the head, if that is a node.
        Hop hop{};
        Length from = 0;
        Length to = 0;
    };

    void add(const Hop& hop);
    void add(NodeId node, Length from, Length to, NodeId next);
    Id join_from(Id first);
    Elapsed pass_in_parts(Id id, Elapsed entry);
    Elapsed pass_road(const Stretch& stretch, Elapsed entry);

    const Graph& graph_;
    const PaceShareCache& shares_;
    const FilteredHierarchy& hierarchy_;
    Clock clock_;
    bool runs_forwards_;
    std::vector<Stretch> stretches_;
    /// By the heights of both ends.
    SparseMap<Id, std::uint64_t> arcs_;
    std::vector<Hop> hops_;
    std::vector<Penalties::Closure> closures_;
};

}  // namespace sidestep
