#include "extractor/osm/ferry_lines.hpp"

#include "base/util/strings.hpp"
#include "profiles/profile.hpp"
#include "profiles/tags/duration.hpp"
#include "profiles/tags/scan.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {
namespace {

std::string_view stem_of(std::string_view key) { return take_item(key, ":"); }

/// The access key that is next more general than `mode`, or an empty one.
std::string_view broader_mode(std::string_view mode) {
    if (text::is_one_of(mode, {"bus", "taxi"})) return "psv";
    if (text::is_one_of(mode, {"psv", "hgv", "goods"})) return "motorcar";
    if (text::is_one_of(mode, {"motorcar", "motorcycle", "emergency"})) return "motor_vehicle";
    if (text::is_one_of(mode, {"motor_vehicle", "bicycle"})) return "vehicle";
    return text::is_one_of(mode, {"vehicle", "foot"}) ? "access" : "";
}

/// Whether the way's own tags settle what the line's `key` would say. A line's tag for a narrower mode cannot
/// lift the way's ban, nor turn cars away from a way that takes vehicles.
bool is_settled_by(Tags own, std::string_view key) {
    if (!value_of(own, key).empty() || !value_of(own, key.substr(0, key.find(":conditional"))).empty())
        return true;
    for (std::string_view mode = broader_mode(stem_of(key)); !mode.empty(); mode = broader_mode(mode))
        if (const std::string_view access = value_of(own, mode); !access.empty())
            return !text::is_one_of(access, {"yes", "designated", "permissive"}) ||
                   (mode != "access" && text::is_one_of(key, {"motorcar", "motor_vehicle"}));
    return false;
}

bool is_bare(Tags tags) {
    return std::ranges::all_of(tags, [](Tag tag) {
        return tag.first.starts_with("name") || text::is_one_of(tag.first, {"source", "note", "fixme"});
    });
}

/// The tags that a line adds to a way. A line that the profile cannot use gives only those of access, which
/// say so.
std::vector<Tag> tags_from_line(const WayRelation& line, Tags own) {
    std::vector<Tag> tags = unpack_tags(line.tags);
    std::erase_if(tags, [&](Tag tag) {
        const std::string_view stem = stem_of(tag.first);
        if (is_settled_by(own, tag.first)) return true;
        if (!line.reading) return stem != "access" && broader_mode(stem).empty();
        // A duration is that of the whole line, and directions are not those of the way.
        return text::is_one_of(stem, {"type", "duration", "oneway"}) ||
               (text::is_one_of(stem, {"name", "ref"}) && !is_bare(own));
    });
    return tags;
}

/// Reads a way as a ferry of `lines`. It is as open as the most open of them, and leaves as often as the most
/// frequent.
std::optional<WayReading> read_crossing(Tags own, std::vector<const WayRelation*> lines,
                                        const Profile& profile) {
    const auto is_useless = [](const WayRelation* line) { return !line->reading; };
    if (!std::ranges::all_of(lines, is_useless)) std::erase_if(lines, is_useless);
    std::vector<std::vector<Tag>> added;
    added.reserve(lines.size());
    for (const WayRelation* line : lines) added.push_back(tags_from_line(*line, own));

    std::vector<Tag> tags{own.begin(), own.end()};
    for (const Tag& tag : added.front()) {
        const auto has_it = [&](const std::vector<Tag>& others) {
            return std::ranges::count(others, tag) > 0;
        };
        if (text::is_one_of(tag.first, {"route", "name"}) || std::ranges::all_of(added, has_it))
            tags.push_back(tag);
    }
    const auto wait_for = [](const std::vector<Tag>& line) {
        return parse_duration_tag(value_of(line, "interval"));
    };
    const auto& most_frequent = *std::ranges::min_element(added, {}, wait_for);
    if (value_of(tags, "interval").empty())
        tags.emplace_back("interval", value_of(most_frequent, "interval"));

    std::vector<std::string> packed;
    for (std::vector<Tag>& line : added) {
        // A tag must have a value, even for a line that adds nothing.
        line.emplace_back("type", "route");
        packed.push_back(pack_tags(line, line_separator));
    }
    if (packed.size() > 1)
        for (const std::string& line : packed) tags.emplace_back(line_tag, line);
    UnreadTags reported;
    return profile.read_way(tags, reported);
}

void add_duration(const WayRelation& line, const MemberWays& members, RoadMap& map) {
    FerryRoute route{*line.reading->duration};
    for (const OsmId id : line.outer_ways) {
        const MapWay* way = map.find_way(id);
        if (way == nullptr && members.at(id).nodes.empty()) return;
        if (way != nullptr && !map.tables.ways[way->way].is_startpoint)
            route.ways.push_back(way - map.ways.data());
    }
    map.ferry_routes.push_back(std::move(route));
}

}  // namespace

void add_ferry_lines(std::span<const WayRelation> relations, const MemberWays& members,
                     const Profile& profile, WayTable& table, RoadMap& map) {
    std::map<OsmId, std::vector<const WayRelation*>> lines_by_way;
    for (const WayRelation& line : relations)
        if (line.kind == WayRelation::Kind::ferry)
            for (const OsmId id : line.outer_ways)
                if (members.contains(id)) lines_by_way[id].push_back(&line);
    if (lines_by_way.empty()) return;

    for (const auto& [id, lines] : lines_by_way) {
        const MemberWay& way = members.at(id);
        const std::vector<Tag> own = unpack_tags(way.tags);
        if (way.nodes.empty() || !(is_ferry(own) || is_bare(own))) continue;
        if (const auto reading = read_crossing(own, lines, profile))
            table.add_way(id, way.nodes, *reading);
        else
            map.ways.push_back({.id = id});
    }
    map.keep_last_ways();
    for (const WayRelation& line : relations)
        if (line.kind == WayRelation::Kind::ferry && line.reading && line.reading->duration)
            add_duration(line, members, map);
}

}  // namespace sidestep
