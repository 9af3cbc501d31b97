#include "extractor/osm/holiday_regions.hpp"

#include "base/util/strings.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {
namespace {

/// A false match, as in "mph", costs only a look-up.
bool may_name_holidays(const std::string& packed_tags) {
    return std::ranges::any_of(unpack_tags(packed_tags), [](Tag tag) {
        if (!tag.first.ends_with(":conditional") && !tag.first.starts_with("opening_hours") &&
            tag.first != line_tag)
            return false;
        const std::string value = text::lower_case(tag.second);
        return value.find("ph") != std::string::npos || value.find("holiday") != std::string::npos;
    });
}

}  // namespace

bool needs_holiday_regions(const RoadMap& map) {
    return std::ranges::any_of(map.tables.tags.values(), may_name_holidays);
}

void add_holiday_regions(RoadMap& map) {
    std::vector<std::pair<std::string_view, Region>> regions;
    for (const MapRegion& region : map.regions)
        if (const std::vector<Polygon> polygons = map.polygons_of(region.rings); !polygons.empty())
            regions.emplace_back(region.code, Region{polygons});
    if (regions.empty()) return;
    std::vector<bool> names_holidays;
    for (const std::string& tags : map.tables.tags.values())
        names_holidays.push_back(may_name_holidays(tags));

    for (MapWay& way : map.ways) {
        if (!names_holidays[index(way.tags)]) continue;
        const auto found = std::ranges::find_if(regions, [&](const auto& region) {
            return std::ranges::all_of(map.vertices_of(way), [&](VertexId vertex) {
                return !map.is_present(vertex) || region.second.contains(map.location_of(vertex));
            });
        });
        if (found != regions.end())
            way.tags = map.tables.tags.intern(map.tables.tags[way.tags] +
                                              pack_tags(std::array{Tag{region_tag, found->first}}));
    }
}

}  // namespace sidestep
