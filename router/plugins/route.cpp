#include "base/util/strings.hpp"
#include "router/options/stop_options.hpp"
#include "router/plugins/route_options.hpp"

namespace sidestep {
namespace {

constexpr Option alternatives_option{
    .name = "alternatives",
    .kind = Option::Kind::other,
    .description = "`true`, or how many more routes to look for, up to 10. Only between two coordinates.",
    .default_value = "false",
    .has_osrm_codes = true};
constexpr Option compared_labels_option{"labels", Option::Kind::words,
                                        "Up to 6 labels, each mix of which is avoided in turn.",
                                        "toll,ferry,motorway"};
constexpr Option no_alternatives_option{"alternatives", Option::Kind::choice,
                                        "Only `false`: the mixes of labels give the alternatives.", "false",
                                        "false"};

std::size_t read_alternatives(const Options& options) {
    const std::string_view value = options.value(alternatives_option);
    if (!text::to_number(value)) return options.flag(alternatives_option) ? 1 : 0;
    Option as_number = alternatives_option;
    as_number.kind = Option::Kind::integer;
    return count_of(read_number(as_number, value));
}

RouteRequest read_route_request(Request& request, const RouteStyle& style) {
    return {std::move(request.stops), std::move(request.rules), style.detail,
            read_continue_straight(request.options), request.options.indices(waypoints_option)};
}

void answer_route(Request& request, Reply& reply) {
    const RouteStyle style = read_route_style(request);
    RouteRequest asked = read_route_request(request, style);
    asked.alternatives = read_alternatives(request.options);
    write_routes(reply.body, request.style, style, request.router.route(asked, request.deadline));
}

void answer_compare(Request& request, Reply& reply) {
    const RouteStyle style = read_route_style(request);
    CompareRequest asked{read_route_request(request, style)};
    position_among_choices(no_alternatives_option, request.options.value(no_alternatives_option));
    if (request.options.has(compared_labels_option))
        asked.labels = request.options.words(compared_labels_option);
    write_routes(reply.body, request.style, style, request.router.compare(asked, request.deadline));
}

}  // namespace

Plugin route_plugin() {
    return {.name = "route",
            .description = "The best route through the coordinates, in order.",
            .options = with_route_style_options({alternatives_option, continue_straight_option,
                                                 waypoints_option, service_times_option, discourage_option,
                                                 avoid_area_option, avoid_ways_option}),
            .schemas = {{"RouteReply",
                         "Reply",
                         {{"routes", "Route[]", "The best, then any alternatives."},
                          {"waypoints?", "Waypoint[]", "Where the legs begin and end."}}}},
            .is_quick = true,
            .answer = answer_route};
}

Plugin compare_plugin() {
    return {.name = "compare",
            .description = "The distinct best routes over each mix of some labels.",
            .options = with_route_style_options(
                {compared_labels_option, no_alternatives_option, continue_straight_option, waypoints_option,
                 service_times_option, discourage_option, avoid_area_option, avoid_ways_option}),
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
