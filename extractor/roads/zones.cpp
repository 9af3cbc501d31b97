#include "extractor/roads/zones.hpp"

#include <strings.h>

#include <nlohmann/json.hpp>

#include "core/io/polygon_geojson.hpp"
#include "core/util/error.hpp"
#include "core/util/utf8.hpp"
#include "profiles/profile.hpp"

namespace sidestep {
namespace {

nlohmann::json features_in(const std::filesystem::path& path) {
    nlohmann::json document;
    try {
        document = nlohmann::json::parse(read_text_file(path), nullptr, true, /*ignore_comments=*/true);
    } catch (const nlohmann::json::exception& failure) {
        throw Error{"{} is not GeoJSON: {:.300}", path.string(), failure.what()};
    }
    auto features = nlohmann::json::array();
    if (document.contains("features"))
        features = std::move(document["features"]);
    else
        features.push_back(std::move(document));
    if (!features.is_array() || features.empty()) throw Error{"{} has no features", path.string()};
    return features;
}

std::string label_of_feature(const nlohmann::json& feature) {
    if (feature.contains("properties"))
        for (const auto& property : feature["properties"].items())
            // Shapefiles, from which many zones come, often have their fields in capitals.
            if (strcasecmp(property.key().c_str(), "label") == 0 && property.value().is_string())
                return property.value().get<std::string>();
    throw Error{R"(a zone is a Feature with a label, as in "properties": {{"label": "low_emission"}})"};
}

}  // namespace

std::vector<Zone> read_zones(const std::filesystem::path& path, Profile& profile) {
    std::vector<std::pair<Labels, std::vector<Polygon>>> groups;
    std::size_t number = 0;
    for (const auto& feature : features_in(path)) {
        ++number;
        try {
            const Labels labels = profile.add_label(label_of_feature(feature), "in the zone of this name");
            auto group = std::ranges::find(groups, labels, [](const auto& entry) { return entry.first; });
            if (group == groups.end()) group = groups.insert(group, {labels, {}});
            for (Polygon& polygon : polygons_of_geojson(feature)) group->second.push_back(std::move(polygon));
        } catch (const Error& failure) {
            throw Error{"{}, feature {}: {}", path.string(), number, failure.what()};
        }
    }
    std::vector<Zone> zones;
    zones.reserve(groups.size());
    for (const auto& [labels, polygons] : groups) zones.push_back({Region{polygons}, labels});
    return zones;
}

}  // namespace sidestep
