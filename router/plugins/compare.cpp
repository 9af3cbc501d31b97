#include <algorithm>

#include "router/api/plugin.hpp"
#include "router/api/reply/route_writer.hpp"
#include "router/api/request/route_options.hpp"
#include "router/api/request/rule_options.hpp"
#include "router/service/compare_service.hpp"

namespace sidestep {
namespace {

constexpr std::size_t max_compared_labels = 6;
constexpr Option compared_labels_option{"labels", Option::Kind::words,
                                        "Up to 6 labels, each mix of which is avoided in turn.",
                                        "toll,ferry,motorway"};
constexpr Option no_alternatives_option{"alternatives", Option::Kind::choice,
                                        "Only `false`: the mixes of labels give the alternatives.", "false",
                                        "false"};

std::vector<std::size_t> read_compared_labels(const Request& request) {
    std::vector<std::size_t> labels;
    for (const std::string& name : request.options.words(compared_labels_option)) {
        // The default labels suit cars, so skip those that another profile lacks.
        if (!request.options.has(compared_labels_option) && !request.catalog().find_label(name)) continue;
        const std::size_t label = read_label(compared_labels_option, name, request.catalog());
        if (std::ranges::count(labels, label) == 0) labels.push_back(label);
    }
    if (labels.size() > max_compared_labels)
        throw RequestError{error_code::too_big, "Option labels names {}, and at most {} can be compared.",
                           labels.size(), max_compared_labels};
    return labels;
}

void answer_compare(const Request& request, Reply& reply) {
    RouteWriter json{request, reply};
    const std::vector<std::size_t> leg_ends = read_leg_ends(request);
    position_among_choices(no_alternatives_option, request.options.value(no_alternatives_option));
    const std::vector<std::size_t> labels = read_compared_labels(request);
    const CompareResult result = compare_service(request, read_route_parameters(request), labels);
    write_routes(json, request.format, result.routes, leg_ends, [&](std::size_t route) {
        json.key("avoids").array(result.avoided_labels[route],
                                 [&](std::size_t label) { json.text(request.catalog().labels[label].name); });
    });
}

}  // namespace

Plugin compare_plugin() {
    return {.name = "compare",
            .description = "The distinct best routes over each mix of some labels.",
            .options = with_route_style_options({compared_labels_option, no_alternatives_option,
                                                 continue_straight_option, waypoints_option,
                                                 discourage_option, avoid_area_option}),
            .schemas = {{"CompareReply",
                         "Reply",
                         {{"routes", "ComparedRoute[]", "Fastest first."},
                          {"waypoints?", "Waypoint[]", "Those of the first route."}}},
                        {"ComparedRoute",
                         "Route",
                         {{"avoids", "string[]", "Those of `labels` that it is free of."}}}},
            .answer = answer_compare};
}

}  // namespace sidestep
