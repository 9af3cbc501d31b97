#include "tests/fuzz/targets/targets.hpp"

#include <stdexcept>

namespace sidestep {

void insist(bool holds, std::string_view promise) {
    if (!holds) throw std::logic_error{"broken promise: " + std::string{promise}};
}

const BuiltMap& fuzzed_map() {
    static const BuiltMap map =
        Sketch{R"(a--b--c--d
                  |  |  |  |
                  e--f--g  h
                  |  | pq  |
                  i--j-sr--k
                  |        |
                  l  x--y  m)"}
            .origin(0, 0.006)
            .way("abcd", {{"highway", "motorway"}, {"toll", "yes"}, {"ref", "A1"}})
            .way("aeil", {{"name", "\"Quay\" <Street>\\"}, {"turn:lanes:forward", "left|"}})
            .way("ef", {{"surface", "gravel"}, {"hgv:conditional", "no @ (22:00-06:00)"}})
            .way("fg", {{"tunnel", "yes"}, {"maxheight", "2.5"}})
            .way("bf", {{"motor_vehicle:conditional", "destination @ (Mo-Fr 07:00-19:00)"}})
            .way("fj", {{"oneway", "yes"}, {"maxweight", "7.5"}})
            .way("cgq", {{"access", "destination"}})
            .way("psrqp", {{"junction", "roundabout"}})
            .way("ijs", {{"maxspeed:conditional", "10 @ (07:00-09:00)"}})
            .way("rk")
            .way("dhk", {{"route", "ferry"}, {"motor_vehicle", "yes"}, {"duration", "00:05"}})
            .way("km", {{"access", "private"}})
            .way("xy")
            .node("i", {{"barrier", "toll_booth"}})
            .restriction("no_right_turn", "ef", "f", "fj")
            .build(Stage::with_core);
    return map;
}

}  // namespace sidestep
