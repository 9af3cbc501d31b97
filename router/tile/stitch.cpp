#include "router/tile/stitch.hpp"

#include <algorithm>

namespace sidestep {
namespace {

/// An edge as seen from one of its ends.
struct HalfEdge {
    TilePoint from;
    bool is_backward;
    TilePoint to;

    friend constexpr auto operator<=>(const HalfEdge&, const HalfEdge&) = default;
};

class Stitcher {
public:
    Stitcher(std::span<const TileEdge> edges, bool are_directed) : are_directed_{are_directed} {
        for (const TileEdge& edge : edges) {
            halves_.push_back({edge[0], false, edge[1]});
            halves_.push_back(twin_of(halves_.back()));
        }
        std::ranges::sort(halves_);
        halves_.erase(std::unique(halves_.begin(), halves_.end()), halves_.end());
        is_used_.resize(halves_.size());
    }

    std::vector<std::vector<TilePoint>> lines() {
        std::vector<std::vector<TilePoint>> lines;
        for (std::size_t at = 0; at < halves_.size(); ++at)
            while (!is_used_[at]) {
                auto& line = lines.emplace_back(1, halves_[at].from);
                extend(line, are_directed_);
                std::ranges::reverse(line);
                extend(line, false);
            }
        return lines;
    }

private:
    HalfEdge twin_of(const HalfEdge& half) const {
        return {half.to, are_directed_ && !half.is_backward, half.from};
    }

    void extend(std::vector<TilePoint>& line, bool backward) {
        std::size_t at =
            std::ranges::lower_bound(halves_, line.back(), {}, &HalfEdge::from) - halves_.begin();
        while (at < halves_.size() && halves_[at].from == line.back()) {
            if (is_used_[at] || halves_[at].is_backward != backward) {
                ++at;
                continue;
            }
            line.push_back(halves_[at].to);
            is_used_[at] = true;
            at = std::ranges::lower_bound(halves_, twin_of(halves_[at])) - halves_.begin();
            is_used_[at] = true;
            while (at > 0 && halves_[at - 1].from == line.back()) --at;
        }
    }

    bool are_directed_;
    /// Both halves of each edge, sorted so that those from one point are adjacent.
    std::vector<HalfEdge> halves_;
    std::vector<bool> is_used_;
};

}  // namespace

std::vector<std::vector<TilePoint>> stitch_edges(std::span<const TileEdge> edges, bool are_directed) {
    return Stitcher{edges, are_directed}.lines();
}

}  // namespace sidestep
