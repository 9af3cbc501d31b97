#pragma once

#include "tests/support/town.hpp"

namespace sidestep {

/// Four ways from `s` to `t`, each slower than the last: a toll road by `m`, a tunnel by `cd`, gravel by `ef`
/// and a lane by `gh`.
inline const Town& four_ways() {
    static const Town town =
        Sketch{R"(
           g-----h
           e-----f
        s1-a--m--b-2t
           c-----d)"}
            .step(300)
            .way("sa", {{"name", "West Street"}})
            .way("bt", {{"name", "East Street"}})
            .way("amb", {{"highway", "trunk"}, {"toll", "yes"}, {"name", "Turnpike"}, {"ref", "T 1"}})
            .way("acdb", {{"highway", "primary"}, {"tunnel", "yes"}})
            .way("ae", {{"highway", "tertiary"}})
            .way("ef", {{"highway", "tertiary"}, {"surface", "gravel"}})
            .way("fb", {{"highway", "tertiary"}})
            .way("eghf", {{"highway", "service"}})
            .build(Stage::with_core);
    return town;
}

}  // namespace sidestep
