#pragma once

#include <cstdlib>
#include <span>
#include <vector>

#include "router/guidance/step.hpp"
#include "router/search/engine/query.hpp"
#include "router/search/model/path.hpp"

namespace sidestep {

/// The change from one bearing to another, within ±180. Right turns are positive.
constexpr int angle_between(int from, int to) noexcept { return (to - from + 540) % 360 - 180; }
constexpr Bearing reverse_of(Bearing bearing) noexcept { return (bearing + 180) % 360; }

/// A road as it looks from a junction.
struct Branch {
    const Way* way = nullptr;
    /// The direction that leads away from the junction.
    NodeId node;
    Bearing bearing = 0;
    /// Of the turn onto it.
    std::int16_t angle = 0;
    /// Whether the rules of the road let the vehicle turn onto it. A road that the request avoids is a choice
    /// all the same, since the driver sees it and must be steered past it.
    bool is_choice = false;
    /// Whether the request, too, lets it.
    bool entry = false;
    bool has_traffic_in = false;
    bool has_traffic_out = false;

    int deviation() const { return std::abs(angle); }
};

/// A junction that a path passes.
struct Crossing {
    /// Its place in the path's line.
    std::uint32_t point;
    /// From the start of the path, with the turn made here.
    Cost cost;
    /// By rising bearing.
    std::span<const Branch> branches;
    /// The same for a U-turn.
    const Branch* in;
    const Branch* out;
    TravelMode mode_before;
    TravelMode mode_after;

    /// Whether `test` holds for a branch that the path does not use.
    bool any_other(auto&& test) const {
        for (const Branch& branch : branches)
            if (&branch != in && &branch != out && test(branch)) return true;
        return false;
    }
    bool offers_choice() const {
        return any_other([](const Branch& other) { return other.is_choice; });
    }
    /// False where one road merely runs into the next.
    bool has_side_roads() const { return branches.size() > 2; }
    bool changes_mode() const { return mode_before != mode_after; }
    /// The bearing of travel on arrival.
    Bearing heading() const { return reverse_of(in->bearing); }
};

/// What there is to see along a path. Crossing `i` lies between its nodes `i` and `i + 1`.
class Survey {
public:
    /// Draws the path into `line`, which must be empty.
    Survey(const Query& query, const Path& path, std::vector<Coordinate>& line);
    Survey(const Survey&) = delete;
    Survey& operator=(const Survey&) = delete;

    std::span<const Crossing> crossings() const { return crossings_; }

private:
    std::vector<Branch> branches_;
    std::vector<Crossing> crossings_;
};

}  // namespace sidestep
