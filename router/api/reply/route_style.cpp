#include "router/api/reply/route_style.hpp"

namespace sidestep {
namespace {

constexpr Option steps_option{"steps", Option::Kind::flag, "Adds turn-by-turn directions.", "false"};
constexpr Option geometries_option{.name = "geometries",
                                   .kind = Option::Kind::choice,
                                   .description = "The form of each line.",
                                   .default_value = "polyline",
                                   .choices = "polyline|polyline6|geojson",
                                   .geojson_default = "geojson"};
constexpr Option overview_option{.name = "overview",
                                 .kind = Option::Kind::choice,
                                 .description = "The detail of the route's line.",
                                 .default_value = "simplified",
                                 .choices = "simplified|full|false",
                                 .geojson_default = "full"};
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
      lines{request.options.choice<LineFormat>(option_in(request.format, geometries_option))},
      overview{request.options.choice<Overview>(option_in(request.format, overview_option))},
      annotations{read_annotations(request.options)} {}

std::vector<Option> with_route_style_options(std::initializer_list<Option> own) {
    std::vector<Option> options{own};
    options.insert(options.end(),
                   {steps_option, geometries_option, overview_option, segment_annotations_option});
    return options;
}

}  // namespace sidestep
