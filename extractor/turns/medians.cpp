#include "extractor/turns/medians.hpp"

#include <algorithm>

#include "base/util/in_order.hpp"

namespace sidestep {
namespace {

class MedianFinder {
public:
    using Paths = std::vector<std::vector<NodeId>>;

    MedianFinder(const GraphDraft& draft, double narrow_median)
        : draft_{draft}, graph_{draft.view()}, narrow_median_{narrow_median} {}

    /// Adds the U-turns whose crossing begins with `first`.
    void add_over(NodeId first, Paths& found) const {
        if (metres_of(first) >= narrow_median_ || !is_open(first) ||
            !is_plain_junction(graph_.start_of(first)))
            return;
        for (const NodeId exit : graph_.exits_of(graph_.start_of(first)))
            if (const NodeId from = reversed(exit);
                exit != first && is_open(from) && is_corner(from, first)) {
                std::vector path{from, first};
                extend(path, metres_of(first), found);
            }
    }

private:
    // Angles are in 256ths of a circle: 155°, as for a hairpin, and 30°.
    static constexpr int turning_back = 110;
    static constexpr int gentlest_corner = 21;
    /// Signals and tram tracks can cut a crossing into this many roads.
    static constexpr std::size_t max_crossing_roads = 4;

    double metres_of(NodeId node) const {
        const Length length = draft_.shapes[index(node) / 2].length;
        return to_metres(length);
    }
    bool is_open(NodeId node) const {
        return draft_.attributes_of(node).directions[index(node) % 2].is_open();
    }

    /// The change of heading from the end of `from` to the start of `to`, or 0 if one has no length.
    int angle_between(NodeId from, NodeId to) const {
        const std::int32_t back = draft_.start_bearing_of(reversed(from));
        const std::int32_t exit = draft_.start_bearing_of(to);
        return std::min(back, exit) == RoadShape::no_bearing ? 0 : std::abs((exit - back + 256) % 256 - 128);
    }

    /// A sharper turn is a hairpin by itself.
    bool is_corner(NodeId from, NodeId to) const {
        const int angle = angle_between(from, to);
        return gentlest_corner <= angle && angle < turning_back;
    }

    /// Whether three or more roads meet, and none of them is a roundabout.
    bool is_plain_junction(JunctionId junction) const {
        const auto exits = graph_.exits_of(junction);
        return exits.size() > 2 && std::ranges::all_of(exits, [&](NodeId exit) {
                   return graph_.way_of(exit).circle == Circle::no;
               });
    }

    bool has_room_to_turn(NodeId node) const {
        const std::uint32_t vertex = draft_.ends[index(node)].end_vertex;
        return vertex != NodeEnds::untagged && draft_.tagged[vertex].is_turning_place;
    }

    /// The bends of a two-way road and the aisles of a yard have no median.
    bool may_flank_median(NodeId from, NodeId to) const {
        return !(is_open(reversed(from)) && is_open(reversed(to))) &&
               std::min(graph_.way_of(from).road_class, graph_.way_of(to).road_class) < RoadClass::service;
    }

    void extend(std::vector<NodeId>& path, double metres, Paths& found) const {
        const NodeId from = path.front();
        const NodeId last = path.back();
        if (has_room_to_turn(from) || has_room_to_turn(last)) return;
        for (const NodeId exit : graph_.exits_of(graph_.end_of(last))) {
            if (exit == reversed(last) || !is_open(exit)) continue;
            path.push_back(exit);
            if (angle_between(from, exit) >= turning_back) {
                if (is_corner(last, exit) && is_plain_junction(graph_.end_of(last)) &&
                    may_flank_median(from, exit))
                    found.push_back(path);
            } else if (path.size() <= max_crossing_roads + 1 && metres + metres_of(exit) < narrow_median_) {
                extend(path, metres + metres_of(exit), found);
            }
            path.pop_back();
        }
    }

    const GraphDraft& draft_;
    Graph graph_;
    double narrow_median_;
};

}  // namespace

std::vector<std::vector<NodeId>> find_median_u_turns(const GraphDraft& draft, double narrow_median) {
    const MedianFinder finder{draft, narrow_median};
    MedianFinder::Paths all;
    run_in_order(narrow_median > 0 ? 2 * draft.data.roads.size() : 0,
                 [&](std::size_t begin, std::size_t end) -> Commit {
                     MedianFinder::Paths run;
                     for (std::size_t node = begin; node < end; ++node)
                         finder.add_over(id_at<NodeId>(node), run);
                     return
                         [&, found = std::move(run)] { all.insert(all.end(), found.begin(), found.end()); };
                 });
    return all;
}

}  // namespace sidestep
