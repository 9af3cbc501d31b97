#include "extractor/turns/restrictions.hpp"

#include <algorithm>
#include <cmath>

namespace sidestep {
namespace {

using Shanks = std::vector<ShankId>;

class RestrictionTracer {
public:
    RestrictionTracer(const RoadMap& map, const Stretches& stretches) : map_{map}, stretches_{stretches} {}

    /// Each way to get from one of its `from` ways, over its via, onto one of its `to` ways.
    std::vector<Shanks> runs_of(const MapRestriction& restriction) const {
        std::vector<Shanks> runs;
        for (const OsmId from : restriction.from_ways)
            for (const OsmId to : restriction.to_ways) {
                std::vector<Shanks> found = runs_between(from, restriction, to);
                const auto fits_sign = [&](const Shanks& run) { return fits(restriction.sign, run); };
                // A way that passes through the via, where it should end there, offers several turns. Going
                // straight along it is no U-turn, even if nothing else is open.
                if (from == to) keep_preferred(found, fits_sign);
                std::erase_if(found, [&](const Shanks& run) { return !is_open(run); });
                keep_preferred(found, fits_sign);
                runs.insert(runs.end(), found.begin(), found.end());
            }
        return runs;
    }

    /// Why a restriction has no runs.
    std::string_view fault_of(const MapRestriction& restriction) const {
        const bool lacks_via = restriction.via_ways.empty() && restriction.via_nodes.size() != 1;
        if (restriction.from_ways.empty() || restriction.to_ways.empty() || lacks_via)
            return "lacks a from, via or to";
        for (const auto* ways : {&restriction.from_ways, &restriction.via_ways, &restriction.to_ways})
            if (std::ranges::any_of(*ways,
                                    [&](OsmId way) { return shanks_of(way, Direction::forward).empty(); }))
                return "names a way that is missing or no road of this profile";
        return runs_between(restriction.from_ways[0], restriction, restriction.to_ways[0]).empty()
                   ? "its members do not join up"
                   : "runs against a one-way";
    }

private:
    static void keep_preferred(std::vector<Shanks>& runs, auto&& is_preferred) {
        if (std::ranges::any_of(runs, is_preferred))
            std::erase_if(runs, [&](const Shanks& run) { return !is_preferred(run); });
    }

    bool is_open(const Shanks& run) const {
        return std::ranges::all_of(run, [&](ShankId shank) {
            return map_.tables.manners[stretches_[shank].manner].paces[index(direction_of(shank))].is_open();
        });
    }

    /// In the order of travel.
    Shanks shanks_of(OsmId id, Direction direction) const {
        const MapWay* way = map_.find_way(id);
        if (way == nullptr) return {};
        const auto number = static_cast<std::uint32_t>(way - map_.ways.data());
        Shanks shanks;
        for (auto stretch = std::ranges::lower_bound(stretches_.all, number, {}, &Stretch::map_way);
             stretch != stretches_.all.end() && stretch->map_way == number; ++stretch)
            shanks.push_back(shank_of(stretch - stretches_.all.begin(), direction));
        if (direction == Direction::backward) std::ranges::reverse(shanks);
        return shanks;
    }

    Shanks both_directions_of(OsmId way) const {
        Shanks shanks = shanks_of(way, Direction::forward);
        for (const ShankId shank : shanks_of(way, Direction::backward)) shanks.push_back(shank);
        return shanks;
    }

    /// Appends the whole of `way` if it goes on from the end of `run`.
    bool extend_by_way(Shanks& run, OsmId way) const {
        const std::size_t size = run.size();
        for (const Direction direction : {Direction::forward, Direction::backward}) {
            const Shanks shanks = shanks_of(way, direction);
            for (const ShankId shank : shanks)
                if (stretches_.start_of(shank) == stretches_.end_of(run.back())) run.push_back(shank);
            if (!shanks.empty() && run.size() == size + shanks.size()) return true;
            run.resize(size);
        }
        return false;
    }

    /// Via ways may be listed in any order.
    bool extend_over_via(Shanks& run, const MapRestriction& restriction) const {
        if (restriction.via_ways.empty())
            return restriction.via_nodes.size() == 1 &&
                   map_.osm_ids[index(stretches_.end_of(run.back()))] == restriction.via_nodes.front();
        for (std::vector<OsmId> left = restriction.via_ways; !left.empty();) {
            const auto way = std::ranges::find_if(left, [&](OsmId id) { return extend_by_way(run, id); });
            if (way == left.end()) return false;
            left.erase(way);
        }
        return true;
    }

    std::vector<Shanks> runs_between(OsmId from, const MapRestriction& restriction, OsmId to) const {
        std::vector<Shanks> runs;
        const Shanks exits = both_directions_of(to);
        for (const ShankId entry : both_directions_of(from)) {
            Shanks run{entry};
            if (!extend_over_via(run, restriction)) continue;
            for (const ShankId exit : exits)
                if (stretches_.start_of(exit) == stretches_.end_of(run.back()))
                    runs.emplace_back(run).push_back(exit);
        }
        return runs;
    }

    double bearing_of(ShankId shank) const {
        return bearing(map_.location_of(stretches_.start_of(shank)),
                       map_.location_of(stretches_.vertex_of(shank, 1)));
    }

    bool fits(SignedTurn sign, const Shanks& run) const {
        const bool goes_back = run.back() == reversed(run.front());
        const double arrival = std::fmod(bearing_of(reversed(run.front())) + 180, 360);
        const double angle = turn_angle(arrival, bearing_of(run.back()));
        switch (sign) {
            case SignedTurn::left: return !goes_back && angle < -20;
            case SignedTurn::right: return !goes_back && angle > 20;
            case SignedTurn::straight: return !goes_back && std::abs(angle) < 60;
            case SignedTurn::back: return goes_back || std::abs(angle) > 135;
            default: return true;
        }
    }

    const RoadMap& map_;
    const Stretches& stretches_;
};

}  // namespace

std::vector<RestrictedRun> trace_restrictions(const RoadMap& map, const Stretches& stretches,
                                              ExtractionReport& report) {
    const RestrictionTracer tracer{map, stretches};
    std::vector<RestrictedRun> restricted;
    UnreadTally faults;
    for (const MapRestriction& restriction : map.restrictions) {
        std::vector<Shanks> runs = tracer.runs_of(restriction);
        ++(runs.empty() ? report.broken_restrictions : report.restrictions);
        if (runs.empty())
            faults.add(std::array{Tag{"restriction", tracer.fault_of(restriction)}}, "relation",
                       restriction.id);
        for (Shanks& run : runs) restricted.push_back({std::move(run), restriction.readings});
    }
    report.restriction_faults = faults.most_frequent_first();
    return restricted;
}

}  // namespace sidestep
