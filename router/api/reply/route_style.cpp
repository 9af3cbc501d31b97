#include "router/api/reply/route_style.hpp"

namespace sidestep {
namespace {

constexpr Option steps_option{"steps", Option::Kind::flag, "Adds turn-by-turn directions.", "false"};
constexpr Option geometries_option{"geometries", Option::Kind::choice,
                                   "The form of each line. In `.geojson` the default is `geojson`.",
                                   "polyline", "polyline|polyline6|geojson"};
constexpr Option overview_option{"overview", Option::Kind::choice,
                                 "The detail of the route's line. In `.geojson` the default is `full`.",
                                 "simplified", "simplified|full|false"};
constexpr Option segment_annotations_option{
    "annotations", Option::Kind::words, "Adds values for each segment. `true` is all but `labels`.", "false",
    "true|false|distance|duration|weight|speed|nodes|datasources|labels"};

Annotations read_annotations(const Options& options) {
    Annotations wanted;
    if (!options.has(segment_annotations_option)) return wanted;
    for (const std::string& word : options.words(segment_annotations_option)) {
        const bool all = word == "true";
        wanted.distance |= all || word == "distance";
        wanted.duration |= all || word == "duration";
        wanted.weight |= all || word == "weight";
        wanted.speed |= all || word == "speed";
        wanted.nodes |= all || word == "nodes";
        wanted.datasources |= all || word == "datasources";
        wanted.labels |= word == "labels";
    }
    return wanted;
}

}  // namespace

RouteStyle::RouteStyle(const Request& request)
    : steps{request.options.flag(steps_option)},
      lines{request.options.choice<LineFormat>(geometries_option)},
      overview{request.options.choice<Overview>(overview_option)},
      annotations{read_annotations(request.options)} {
    if (request.format != Format::geojson) return;
    if (!request.options.has(geometries_option)) lines = LineFormat::geojson;
    if (!request.options.has(overview_option)) overview = Overview::full;
}

std::vector<Option> with_route_style_options(std::initializer_list<Option> own) {
    std::vector<Option> options{own};
    options.insert(options.end(),
                   {steps_option, geometries_option, overview_option, segment_annotations_option});
    return options;
}

}  // namespace sidestep
