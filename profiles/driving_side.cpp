#include "profiles/driving_side.hpp"

#include <vector>

#include "core/geo/polygon.hpp"

namespace sidestep {
namespace {

struct LonLat {
    double lon;
    double lat;
};

/// A polygon's outline, or the two opposite corners of a box.
using Outline = std::vector<LonLat>;

Region region_of(const std::vector<Outline>& outlines) {
    std::vector<Polygon> polygons;
    for (const Outline& outline : outlines) {
        Ring ring;
        for (const LonLat corner : outline) ring.push_back(Coordinate::from_degrees(corner.lon, corner.lat));
        if (ring.size() == 2) ring = {ring[0], {ring[1].x, ring[0].y}, ring[1], {ring[0].x, ring[1].y}};
        polygons.push_back({std::move(ring)});
    }
    return Region{polygons};
}

// clang-format off
std::vector<Outline> left_hand_outlines() {
    return {
        // Britain, Ireland and the Channel Islands; Malta; Cyprus
        {{-11, 49.1}, {-1.95, 49.1}, {-2.1, 49.9}, {1, 50.7}, {1.6, 51.1}, {2.5, 53}, {0, 61.2}, {-11, 59}},
        {{14.1, 35.7}, {14.7, 36.15}},
        {{32.2, 34.5}, {34.7, 35.75}},
        // Southern and eastern Africa; Mauritius; the Seychelles
        {{11, -17.3}, {18.4, -17.4}, {21, -18}, {23.3, -17.6}, {22, -16.2}, {22, -13}, {24, -13}, {24, -11},
         {27, -11.7}, {27.9, -12.3}, {29.8, -13.4}, {29.8, -12.2}, {28.4, -11.6}, {28.9, -8.5}, {30.7, -8.2},
         {29.4, -4.5}, {30.8, -3.2}, {30.8, -1.6}, {30.5, -1.05}, {29.6, -1.4}, {29.9, 0.8}, {31.2, 2.2},
         {30.75, 2.5}, {30.9, 3.6}, {33.5, 3.8}, {34.4, 4.6}, {36, 4.5}, {39.5, 3.4}, {41.9, 4}, {41, 2.8},
         {41, -0.9}, {42, -2.2}, {41.5, -16}, {33, -36}, {15, -36}},
        {{57, -21}, {64, -19}},
        {{55, -5}, {56.2, -3.5}},
        // South Asia
        {{61.6, 24.5}, {61.8, 26.2}, {63.3, 27.1}, {60.9, 29.8}, {62.5, 29.4}, {66.3, 29.9}, {66.4, 31},
         {69.3, 31.9}, {70, 33.9}, {71.1, 34.1}, {71.3, 36.2}, {74.6, 37}, {77.8, 35.5}, {79.3, 33}, {78.8, 31.3},
         {81, 30.2}, {82.1, 30.3}, {86, 28}, {88.9, 27.9}, {90, 28.3}, {92, 27.8}, {96, 29.4}, {97.3, 27.9},
         {95.2, 26.6}, {94.2, 23.9}, {93.4, 23.9}, {93.1, 22}, {92.6, 21.9}, {92.3, 20.6}, {94.2, 6}, {72, -1.5}},
        // Thailand, Malaysia, Indonesia, Papua New Guinea, the Solomons, Australia and New Zealand
        {{97.4, 18.5}, {98, 19.7}, {99.9, 20.45}, {100.6, 20.1}, {100.5, 19.5}, {101.2, 19.5}, {101, 17.5},
         {102.1, 18.2}, {102.65, 17.85}, {103.4, 18.4}, {104.8, 17.4}, {104.75, 16.5}, {105.6, 15.7},
         {105.2, 14.3}, {103.1, 14.3}, {102.35, 13.5}, {102.9, 11.6}, {103, 8}, {117, 7.5}, {119.4, 5.2},
         {119.2, 4.3}, {127, 5}, {141, 0}, {168, -9}, {160, -18}, {163, -25}, {180, -30}, {180, -50},
         {110, -45}, {94.5, 0}, {94.5, 6}, {97.5, 9}, {98.6, 10}, {99.6, 11.8}, {99.1, 13.7}, {98.2, 15},
         {98.9, 16.3}},
        // Hong Kong; Macau; Japan
        {{113.83, 22.15}, {114.45, 22.15}, {114.45, 22.56}, {114.15, 22.55}, {113.9, 22.42}},
        {{113.53, 22.11}, {113.6, 22.215}},
        {{122.8, 23.8}, {143, 23.8}, {146, 43.2}, {145.35, 43.6}, {145.4, 44.5}, {141.8, 45.7}, {140, 45.6},
         {132.5, 36.6}, {129.3, 34.8}, {128.3, 32.8}, {122.8, 24.7}},
        // Fiji; Tonga and Samoa
        {{176, -20}, {180, -15}},
        {{-180, -23}, {-171.2, -13}},
        // The Bahamas with Turks and Caicos; Bermuda; Cayman; Jamaica; the Virgin Islands
        {{-79.5, 27.5}, {-76, 27.5}, {-70.8, 21.2}, {-73.8, 20.8}, {-79.5, 24}},
        {{-65, 32.2}, {-64.5, 32.5}},
        {{-81.6, 19.1}, {-79.6, 19.9}},
        {{-78.5, 17.6}, {-76, 18.7}},
        {{-65.1, 17.6}, {-64.2, 18.8}},
        // Anguilla; St Kitts to Antigua; Dominica; St Lucia to Trinidad; Guyana and Suriname; the Falklands
        {{-63.2, 18.15}, {-62.9, 18.3}},
        {{-62.9, 16.6}, {-61.6, 17.75}},
        {{-61.6, 15.1}, {-61.2, 15.7}},
        {{-61.85, 10}, {-59.3, 14.2}},
        {{-59.9, 8.5}, {-61.3, 5.9}, {-60, 5}, {-59.7, 3.4}, {-59.7, 1.8}, {-54.3, 2.2}, {-54.4, 5}, {-53.95, 5.9}},
        {{-61.5, -52.5}, {-57.5, -51}},
    };
}
// clang-format on

}  // namespace

bool lies_in_left_hand_traffic(Coordinate place) {
    static const Region left_hand_traffic = region_of(left_hand_outlines());
    return left_hand_traffic.contains(place);
}

}  // namespace sidestep
