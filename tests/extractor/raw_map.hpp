#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "core/graph/ids.hpp"

namespace sidestep {

struct RawTraveller {
    std::string vehicle;
    /// Its access keys after `motorcar`, the most specific last.
    std::vector<std::string> keys;
    double height = 0;
    double weight = 0;
    bool avoids_tolls = false;
    bool avoids_tunnels = false;
};

/// A map's tags as the file has them, with a reading of its own that owes nothing to the profiles. It knows
/// only plain spellings, and where a tag is qualified or odd it lets the traveller pass.
class RawMap {
public:
    explicit RawMap(const std::filesystem::path& file);

    /// The first rule that a route over these OSM nodes breaks, or "none".
    std::string fault_of(std::span<const OsmId> route, const RawTraveller& traveller) const;

private:
    class Loader;
    using RawTags = std::map<std::string, std::string>;
    struct RawWay {
        std::vector<OsmId> nodes;
        RawTags tags;
    };
    struct RawRestriction {
        OsmId id;
        /// From, any via ways, to.
        std::vector<OsmId> ways;
        /// 0 for none.
        OsmId via_node;
        bool is_only;
    };
    /// A way under one segment.
    struct Step {
        OsmId way;
        bool is_forward;
    };

    std::string fault_of_restrictions(std::span<const OsmId> route, std::span<const OsmId> ways) const;

    std::unordered_map<OsmId, RawTags> node_tags_;
    std::unordered_map<OsmId, RawWay> ways_;
    std::multimap<std::pair<OsmId, OsmId>, Step> steps_;
    /// By their `from` way.
    std::multimap<OsmId, RawRestriction> restrictions_;
};

}  // namespace sidestep
