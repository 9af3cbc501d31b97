#include "extractor/countries/outlines.hpp"

#include <nlohmann/json.hpp>

#include "core/io/polygon_geojson.hpp"
#include "core/util/strings.hpp"
#include "profiles/rules/country_rules.hpp"

namespace sidestep {
namespace {

constexpr std::int64_t cell_units = 30'000'000;
constexpr std::size_t cells_across = 2 * half_turn / cell_units + 1;

std::size_t column_of(Coordinate place) { return (place.x + half_turn) / cell_units; }
std::size_t row_of(Coordinate place) { return (place.y + half_turn / 2) / cell_units; }

/// The officially assigned ISO 3166-1 code of a feature of the package country-coder.
std::string iso_code_of(const nlohmann::json& properties) {
    const std::string name = properties.at("nameEn");
    // The package goes by who holds these two, and ISO 3166 by what is recognised.
    if (name == "Crimea") return "UA";
    if (name == "Northern Cyprus") return "CY";
    if (properties.contains("iso1A2") && properties.value("isoStatus", "") != "excRes")
        return properties["iso1A2"];
    for (std::string group : properties.value("groups", nlohmann::json::array()))
        if (group.size() == 2 && !text::is_one_of(group, {"EA", "EU", "UN"})) return group;
    return properties.value("country", "");
}

std::vector<CountryOutline> read_world_outlines() {
    static const std::vector<std::pair<std::string_view, std::string_view>> files{
#include "world_borders.inc"
    };
    const auto document = nlohmann::json::parse(files.front().second);
    std::vector<CountryOutline> outlines;
    for (const auto& feature : document.at("features")) {
        const auto& properties = feature.at("properties");
        const auto country = parse_country(iso_code_of(properties));
        if (feature.at("geometry").is_null() || !country) continue;
        outlines.push_back({Region{polygons_of_geojson(feature)},
                            {*country, properties.value("driveSide", "") == "left"},
                            parse_country(properties.value("country", "")).value_or(*country)});
    }
    return outlines;
}

}  // namespace

const CountryOutlines& CountryOutlines::of_world() {
    static const CountryOutlines world{read_world_outlines()};
    return world;
}

CountryOutlines::CountryOutlines(std::vector<CountryOutline> outlines)
    : outlines_{std::move(outlines)}, cells_(cells_across * (cells_across / 2 + 1)) {
    for (std::uint32_t number = 0; number < outlines_.size(); ++number)
        for (const Box& box : outlines_[number].region.boxes())
            for (std::size_t row = row_of(box.min); row <= row_of(box.max); ++row)
                for (std::size_t column = column_of(box.min); column <= column_of(box.max); ++column) {
                    auto& cell = cells_[row * cells_across + column];
                    if (cell.empty() || cell.back() != number) cell.push_back(number);
                }
}

const CountryOutline* CountryOutlines::at(Coordinate place) const {
    for (const std::uint32_t number : cells_[row_of(place) * cells_across + column_of(place)])
        if (outlines_[number].region.contains(place)) return &outlines_[number];
    return nullptr;
}

}  // namespace sidestep
