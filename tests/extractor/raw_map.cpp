#include "tests/extractor/raw_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "extractor/osm/osm_file.hpp"

namespace sidestep {
namespace {

using PlainTags = std::map<std::string, std::string>;

std::string raw_value(const PlainTags& tags, const std::string& key) {
    return tags.contains(key) ? tags.at(key) : "";
}

bool has_key_with(const PlainTags& tags, std::string_view part) {
    return std::ranges::any_of(tags,
                               [&](const auto& tag) { return tag.first.find(part) != std::string::npos; });
}

bool is_plain_tag(const PlainTags& tags, const std::string& key, std::string_view value) {
    return raw_value(tags, key) == value && !has_key_with(tags, key + ":");
}

bool exceeds_limit(const PlainTags& tags, const std::string& key, double size) {
    const std::string text = raw_value(tags, key);
    char* end = nullptr;
    const double limit = std::strtod(text.c_str(), &end);
    return limit > 0 && *end == '\0' && size > limit + 1e-6 && !has_key_with(tags, key + ":");
}

/// The access that `tags` give the vehicle, or empty if no access key is set.
std::string raw_access(const PlainTags& tags, const RawTraveller& traveller) {
    std::vector<std::string> keys{"access", "vehicle", "motor_vehicle", "motorcar"};
    keys.insert(keys.end(), traveller.keys.begin(), traveller.keys.end());
    std::string access;
    for (const std::string& key : keys) {
        if (tags.contains(key)) access = tags.at(key);
        if (has_key_with(tags, key + ":")) access = "qualified";
    }
    return access;
}

/// The rule of a way or node that the vehicle would break, or empty.
std::string raw_fault(const PlainTags& tags, const RawTraveller& traveller) {
    if (exceeds_limit(tags, "maxheight", traveller.height)) return "too high";
    if (exceeds_limit(tags, "maxweight", traveller.weight)) return "too heavy";
    return raw_access(tags, traveller) == "no" ? "no access" : "";
}

std::string raw_way_fault(const PlainTags& tags, bool is_forward, const RawTraveller& traveller) {
    const std::string highway = raw_value(tags, "highway");
    const bool is_path =
        highway == "footway" || highway == "cycleway" || highway == "steps" || highway == "path";
    if (is_path && raw_access(tags, traveller).empty()) return "a path";
    const bool has_bus_lane = has_key_with(tags, "bus") || has_key_with(tags, "psv");
    const bool is_one_way =
        is_plain_tag(tags, "oneway", is_forward ? "-1" : "yes") ||
        (!is_forward && !has_key_with(tags, "oneway") && raw_value(tags, "junction") == "roundabout");
    if (is_one_way && (traveller.keys.empty() || !has_bus_lane)) return "against a one-way";
    if (traveller.avoids_tolls && is_plain_tag(tags, "toll", "yes")) return "a toll";
    if (traveller.avoids_tunnels && raw_value(tags, "tunnel") == "yes") return "a tunnel";
    return raw_fault(tags, traveller);
}

std::string raw_barrier_fault(const PlainTags& tags, const RawTraveller& traveller) {
    const std::string barrier = raw_value(tags, "barrier");
    if ((barrier == "bollard" || barrier == "block") && raw_access(tags, traveller).empty())
        return "a solid barrier";
    return raw_fault(tags, traveller);
}

}  // namespace

class RawMap::Loader : public OsmBatch {
public:
    explicit Loader(RawMap& map) : map_{map} {}

    void add_node(OsmId id, Coordinate, Tags tags) override {
        if (std::ranges::count(tags, "barrier", &Tag::first) > 0) node_tags_[id] = copy_of(tags);
    }

    void add_way(OsmId id, std::span<const OsmId> nodes, Tags tags) override {
        if (std::ranges::any_of(
                tags, [](const Tag& tag) { return tag.first == "highway" || tag.first == "route"; }))
            ways_[id] = {{nodes.begin(), nodes.end()}, copy_of(tags)};
    }

    void add_relation(OsmId id, std::span<const OsmMember> members, Tags all_tags) override {
        const RawTags tags = copy_of(all_tags);
        if (tags.size() != 2 || raw_value(tags, "type") != "restriction" || !tags.contains("restriction"))
            return;
        RawRestriction restriction{.id = id, .is_only = tags.at("restriction").starts_with("only_")};
        for (const std::string_view role : {"from", "via", "to"}) {
            const auto count = std::ranges::count(members, role, &OsmMember::role);
            if (count == 0 || (count > 1 && role != "via")) return;
            for (const OsmMember& member : members)
                if (member.role == role)
                    (member.kind == OsmMember::Kind::way ? restriction.ways.emplace_back()
                                                         : restriction.via_node) = member.id;
        }
        if (restriction.ways.size() >= 2) restrictions_.emplace(restriction.ways.front(), restriction);
    }

    void commit() override {
        for (const auto& [id, way] : ways_)
            for (std::size_t at = 1; at < way.nodes.size(); ++at) {
                map_.steps_.insert({{way.nodes[at - 1], way.nodes[at]}, {id, true}});
                map_.steps_.insert({{way.nodes[at], way.nodes[at - 1]}, {id, false}});
            }
        map_.node_tags_.merge(node_tags_);
        map_.ways_.merge(ways_);
        map_.restrictions_.merge(restrictions_);
    }

private:
    static RawTags copy_of(Tags tags) {
        RawTags copy;
        for (const auto& [key, value] : tags) copy.emplace(key, value);
        return copy;
    }

    RawMap& map_;
    std::unordered_map<OsmId, RawTags> node_tags_;
    std::unordered_map<OsmId, RawWay> ways_;
    std::multimap<OsmId, RawRestriction> restrictions_;
};

RawMap::RawMap(const std::filesystem::path& file) {
    OsmFile osm{file};
    const auto make_loader = [this] { return std::make_unique<Loader>(*this); };
    osm.read_ways_and_relations(make_loader, Progress::silent());
    osm.read_nodes(make_loader, Progress::silent());
}

std::string RawMap::fault_of(std::span<const OsmId> route, const RawTraveller& traveller) const {
    std::vector<OsmId> ways;
    for (std::size_t at = 1; at < route.size(); ++at) {
        std::string fault = "no way";
        OsmId way = 0;
        for (auto [step, end] = steps_.equal_range({route[at - 1], route[at]}); step != end && !fault.empty();
             ++step) {
            way = step->second.way;
            fault = raw_way_fault(ways_.at(way).tags, step->second.is_forward, traveller);
        }
        if (!fault.empty()) return fmt::format("way {}: {}", way, fault);
        ways.push_back(way);

        const bool passes_node = at + 1 < route.size() && route[at + 1] != route[at - 1];
        if (passes_node && node_tags_.contains(route[at]))
            fault = raw_barrier_fault(node_tags_.at(route[at]), traveller);
        if (!fault.empty()) return fmt::format("node {}: {}", route[at], fault);
    }
    return fault_of_restrictions(route, ways);
}

std::string RawMap::fault_of_restrictions(std::span<const OsmId> route, std::span<const OsmId> ways) const {
    for (std::size_t turn = 1; turn < ways.size(); ++turn)
        for (auto [entry, end] = restrictions_.equal_range(ways[turn - 1]); entry != end; ++entry) {
            const RawRestriction& restriction = entry->second;
            const auto to = ways_.find(restriction.ways.back());
            if (to == ways_.end()) continue;
            bool is_broken = false;
            if (restriction.via_node == route[turn]) {
                const bool is_taken = ways[turn] == to->first &&
                                      (ways[turn] != ways[turn - 1] || route[turn + 1] == route[turn - 1]);
                is_broken =
                    is_taken != restriction.is_only && std::ranges::count(to->second.nodes, route[turn]) > 0;
            } else if (restriction.via_node == 0 && !restriction.is_only) {
                std::vector<OsmId> ahead;
                std::ranges::unique_copy(ways.subspan(turn - 1), std::back_inserter(ahead));
                is_broken = std::ranges::mismatch(restriction.ways, ahead).in1 == restriction.ways.end();
            }
            if (is_broken) return fmt::format("restriction {}", restriction.id);
        }
    return "none";
}

}  // namespace sidestep
