#include "tests/support/town.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace sidestep {
namespace {

std::shared_ptr<const RouterState> state_for(const std::vector<BuiltMap>& maps, const RequestLimits& limits,
                                             const SpeedFiles& speeds) {
    std::vector<Dataset> datasets;
    datasets.reserve(maps.size());
    for (const BuiltMap& map : maps) datasets.push_back(map.dataset);
    return std::make_shared<const RouterState>(datasets, RouterOptions{.limits = limits, .speeds = speeds});
}

/// How a list of coordinates is written, and the brackets round the marks that stand for it.
struct MarkSyntax {
    char opening;
    char closing;
    std::string_view before;
    std::string_view between;
    std::string_view after;
};

std::string with_marks_placed(std::string_view pattern, const BuiltMap& map, const MarkSyntax& syntax) {
    std::string placed{pattern};
    for (auto at = placed.find(syntax.opening); at != std::string::npos;
         at = placed.find(syntax.opening, at + 1)) {
        const std::string marks = placed.substr(at + 1, placed.find(syntax.closing, at) - at - 1);
        if (marks.empty() || !std::ranges::all_of(marks, [&](char mark) { return map.marks.contains(mark); }))
            continue;
        std::string list;
        for (const char mark : marks)
            list += fmt::format("{}{:.7f},{:.7f}", list.empty() ? syntax.before : syntax.between,
                                map[mark].lon(), map[mark].lat());
        placed.replace(at, marks.size() + 2, list.append(syntax.after));
    }
    return placed;
}

constexpr MarkSyntax marks_in_url{'{', '}', "", ";", ""};
constexpr MarkSyntax marks_in_json{'<', '>', "[[", "],[", "]]"};

}  // namespace

nlohmann::json Answer::json() const { return nlohmann::json::parse(body); }

bool Answer::is_refusal(std::string_view expected_code, std::string_view words) const {
    const nlohmann::json error = json();
    return status == 400 && code == expected_code && error.at("code").get<std::string>() == expected_code &&
           error.at("message").get<std::string>().find(words) != std::string::npos;
}

Town::Town(std::vector<BuiltMap> maps, const RequestLimits& limits, const SpeedFiles& speeds)
    : maps_{std::move(maps)}, state_{state_for(maps_, limits, speeds)}, api_{Router{state_}} {}

Answer Town::get(std::string_view target) const {
    Answer answer;
    api_.answer({.target = with_marks_placed(target, map(), marks_in_url)}, answer);
    return answer;
}

Answer Town::post(std::string_view target, std::string_view body) const {
    Answer answer;
    api_.answer({.target = with_marks_placed(target, map(), marks_in_url),
                 .is_post = true,
                 .body = with_marks_placed(body, map(), marks_in_json)},
                answer);
    return answer;
}

Drive Town::route(std::string_view from, std::string_view to, std::string_view options,
                  std::string_view vehicle) const {
    const nlohmann::json reply = get(fmt::format("/route/v1/{}/{{{}{}}}?overview=full&geometries=geojson&{}",
                                                 vehicle, from, to, options))
                                     .json();
    if (reply.contains("routes")) {
        const nlohmann::json& best = reply["routes"].at(0);
        return {nodes_of(best), best.at("distance").get<double>(), best.at("duration").get<double>()};
    }
    Drive refused{reply.at("code").get<std::string>()};
    for (const auto& rule : reply.value("blocked_by", nlohmann::json::array()))
        refused.blocked_by += (refused.blocked_by.empty() ? "" : ",") + rule.get<std::string>();
    return refused;
}

std::string Town::nodes_of(const nlohmann::json& route) const {
    std::vector<Coordinate> line;
    for (const auto& point : route.at("geometry").at("coordinates"))
        line.push_back(Coordinate::from_degrees(point.at(0).get<double>(), point.at(1).get<double>()));
    return map().letters_along(line);
}

}  // namespace sidestep
