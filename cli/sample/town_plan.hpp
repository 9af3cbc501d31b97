#pragma once

#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/geo/coordinate.hpp"

namespace sidestep {

/// Metres east and north on a town's plan. Ways meet where they share a spot.
using Spot = std::pair<double, double>;
using TownTags = std::vector<std::pair<std::string_view, std::string_view>>;

/// Draws a made-up town, and writes it as OpenStreetMap XML.
class TownPlan {
public:
    /// Bends the plan a little, as the land would, and sets it in the open Atlantic.
    static Coordinate place_of(const Spot& spot);

    /// A smooth way through `spots`. Returns all its spots.
    std::vector<Spot> curve(const std::vector<Spot>& spots, const TownTags& tags);
    std::vector<Spot> road(std::string_view kind, std::string_view name, const std::vector<Spot>& spots,
                           TownTags tags = {});
    /// Side streets off `main_road` between two of its spots, with back lanes that join them. They reach up
    /// to `blocks` to the left, or to the right if that is negative, and furthest in the middle.
    void houses(const std::vector<Spot>& main_road, std::size_t first, std::size_t last, int blocks);
    /// Runs due east or north, with a spot every 100 m for other streets to meet.
    void street(std::string_view kind, std::string_view name, Spot from, Spot to);
    /// Has a radius of 40 m, and a spot every 30 degrees.
    void roundabout(std::string_view name, Spot centre);

    std::string xml() const;

private:
    void way(const std::vector<Spot>& spots, const TownTags& tags);
    /// Makes up its name. Fewer than two spots draw nothing.
    void lane(const std::vector<Spot>& spots);

    std::map<Spot, std::size_t> ids_;
    std::size_t way_count_ = 0;
    std::string nodes_;
    std::string ways_;
};

}  // namespace sidestep
