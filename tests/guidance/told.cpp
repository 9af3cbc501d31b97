#include "tests/guidance/told.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

namespace sidestep {

std::string told(const Town& town, std::string_view marks, std::string_view options) {
    const auto reply = town.get(fmt::format("/route/v1/driving/{{{}}}?steps=true&{}", marks, options)).json();
    if (reply.at("code") != "Ok") return reply.at("code");
    std::string text;
    for (const auto& step : reply.at("routes").at(0).at("legs").at(0).at("steps")) {
        const auto& maneuver = step.at("maneuver");
        const std::string type = maneuver.at("type");
        if (type == "arrive") break;
        text += text.empty() ? type : " | " + type;
        if (type != "depart") {
            const auto place =
                Coordinate::from_degrees(maneuver.at("location")[0], maneuver.at("location")[1]);
            const bool goes_by_exit = maneuver.contains("exit") && type != "roundabout turn";
            text += fmt::format(" {} at {}",
                                goes_by_exit ? maneuver.at("exit").dump() : maneuver.value("modifier", ""),
                                town.map().letters_along({&place, 1}));
        }
        if (const std::string name = step.at("name"); !name.empty()) text += ": " + name;
    }
    return text;
}

SketchTags road(const std::string& highway, const std::string& name, SketchTags more) {
    more.emplace_back("highway", highway);
    if (!name.empty()) more.emplace_back("name", name);
    return more;
}

SketchTags one_way(const std::string& highway, const std::string& name, SketchTags more) {
    more.emplace_back("oneway", "yes");
    return road(highway, name, std::move(more));
}

}  // namespace sidestep
