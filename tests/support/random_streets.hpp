#pragma once

#include <random>

#include "tests/support/sketch.hpp"

namespace sidestep {

/// A grid of streets 200 m apart, with gaps, bends, one-ways, labels, gates and turn bans drawn by chance.
inline Sketch random_streets(unsigned seed) {
    const std::vector<SketchTags> kinds{
        {{"oneway", "yes"}},         {{"oneway", "-1"}},
        {{"highway", "primary"}},    {{"toll", "yes"}},
        {{"maxheight", "3"}},        {{"access", "private"}},
        {{"access", "destination"}}, {{"hazmat", "destination"}},
        {{"seasonal", "yes"}},       {{"maxweight", "7.5"}, {"maxweight:conditional", "none @ destination"}}};
    const std::string letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUV";
    constexpr std::size_t side = 8;
    std::string drawing;
    for (std::size_t at = 0; at < letters.size(); ++at)
        drawing += std::string{at % side == 0 ? "\n\n" : " "} + letters[at];
    Sketch sketch{drawing};

    std::mt19937 random{seed};
    std::vector<std::string> ways;
    for (std::size_t from = 0; from < letters.size(); ++from) {
        for (const std::size_t to : {from + 1, from + side}) {
            if (to >= letters.size() || (to == from + 1 && to % side == 0) || random() % 5 == 0) continue;
            const std::size_t kind = random() % (2 * kinds.size());
            ways.push_back({letters[from], letters[to]});
            sketch.way(ways.back(), kind < kinds.size() ? kinds[kind] : SketchTags{});
        }
        if (random() % 20 == 0)
            sketch.node(letters.substr(from, 1), {{"barrier", "gate"}, {"access", "private"}});
    }
    for (const std::string& from : ways)
        for (const std::string& via : ways) {
            if (from[1] != via[0]) continue;
            if (random() % 15 == 0) sketch.restriction("no_straight_on", from, via.substr(0, 1), via);
            for (const std::string& to : ways)
                if (via[1] == to[0] && random() % 25 == 0)
                    sketch.restriction("no_straight_on", from, via, to);
        }
    return sketch;
}

}  // namespace sidestep
