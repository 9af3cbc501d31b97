#include "extractor/roads/chains.hpp"

#include <tbb/parallel_sort.h>

#include <tuple>

#include "core/graph/spatial_index.hpp"

namespace sidestep {
namespace {

void cut_after(WaySegments& segments, DirectedSegmentId segment) {
    DirectedSegmentId& next = segments.next[index(segment)];
    segments.next[index(reversed(next))] = none<DirectedSegmentId>;
    next = none<DirectedSegmentId>;
}

/// The last directed segment of the chain that contains `segment`. A ring is cut open before `segment`.
DirectedSegmentId last_of_chain(WaySegments& segments, DirectedSegmentId segment) {
    DirectedSegmentId last = segment;
    while (segments.next[index(last)] != none<DirectedSegmentId>)
        if (segments.next[index(last)] == segment)
            cut_after(segments, last);
        else
            last = segments.next[index(last)];
    return last;
}

}  // namespace

std::vector<Chain> find_chains(const RoadMap& map, WaySegments& segments) {
    std::vector<Chain> chains;
    chains.reserve(segments.all.size());
    std::vector<bool> is_taken(segments.all.size());
    for (std::uint32_t representative = 0; representative < segments.all.size(); ++representative) {
        while (!is_taken[representative]) {
            const DirectedSegmentId last =
                last_of_chain(segments, directed_segment(representative, Direction::forward));
            const DirectedSegmentId first = reversed(last_of_chain(segments, reversed(last)));
            if (segments.start_of(first) == segments.end_of(last)) {
                cut_after(segments, first);
                continue;
            }
            for (DirectedSegmentId segment = first; segment != none<DirectedSegmentId>;
                 segment = segments.next[index(segment)])
                is_taken[way_segment_of(segment)] = true;
            const Coordinate from = map.location_of(segments.start_of(first));
            const Coordinate to = map.location_of(segments.end_of(last));
            chains.push_back({hilbert_key(interpolate(from, to, 0.5)), first, representative});
        }
    }
    tbb::parallel_sort(chains, [](const Chain& a, const Chain& b) {
        return std::tie(a.hilbert_order, a.representative) < std::tie(b.hilbert_order, b.representative);
    });
    return chains;
}

}  // namespace sidestep
