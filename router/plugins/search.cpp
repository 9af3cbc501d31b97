#include "router/api/plugin.hpp"
#include "router/api/reply/reply_writer.hpp"
#include "router/service/search_service.hpp"

namespace sidestep {
namespace {

constexpr Option name_option{
    "name", Option::Kind::other,
    "The words of a name, or their beginnings, in any order. Case and accents do not count."};
constexpr Option place_count_option{.name = "number",
                                    .kind = Option::Kind::integer,
                                    .description = "The most places to give.",
                                    .default_value = "5",
                                    .min = 1,
                                    .max = 100};

void answer_search(const Request& request, Reply& reply) {
    const auto count = static_cast<std::size_t>(request.options.number(place_count_option).value());
    const std::vector<NamedPlace> places = search_service(request, request.options.value(name_option), count);
    ReplyWriter json{request, reply};
    json.ok([&] {
        json.key("places").array(places, [&](const NamedPlace& place) {
            json.object([&] {
                json.key("name").text(request.graph()[place.name]);
                json.key("kind").text(NamedPlace::kinds[place.kind]);
                json.key("location").coordinate(place.location);
                json.key("distance").tenths(metres_between(request.stops.front().location, place.location));
            });
        });
    });
}

}  // namespace

Plugin search_plugin() {
    return {.name = "search",
            .description = "Streets and places by name, preferring those near the coordinate.",
            .min_coordinates = 1,
            .max_coordinates = nullptr,
            .options = {name_option, place_count_option},
            .formats = {Format::json},
            .schemas = {{"SearchReply", "Reply", {{"places", "Place[]", "The best first. It may be empty."}}},
                        {"Place",
                         "",
                         {{"name", "string", "As the map has it."},
                          {"kind", "string", "`street`, or the value of `place`, such as `town`."},
                          {"location", "number[]", "Longitude and latitude."},
                          {"distance", "number", "Metres from the coordinate."}}}},
            .answer = answer_search};
}

}  // namespace sidestep
