#include <algorithm>
#include <cmath>

#include "base/util/strings.hpp"
#include "router/plugins/plugin.hpp"

namespace sidestep {
namespace {

constexpr Option layers_option{"layers", Option::Kind::words,
                               "`roads` to draw a map, and `traffic` for its closed and slow roads. "
                               "`speeds`, from zoom 12, and `turns`, from 15, are OSRM's.",
                               "speeds,turns,roads", "speeds|turns|roads|traffic"};

void answer_tile(Request& request, Reply& reply) {
    const std::string_view subject = request.subject;
    constexpr std::string_view opening = "tile(";
    std::vector<double> numbers;
    if (subject.starts_with(opening) && subject.ends_with(')'))
        for (const auto part :
             text::split(subject.substr(opening.size(), subject.size() - opening.size() - 1), ','))
            numbers.push_back(text::to_number(part).value_or(-1));
    const auto is_count = [](double number) { return number >= 0 && number == std::floor(number); };
    if (numbers.size() != 3 || !std::ranges::all_of(numbers, is_count))
        throw RequestError{error_code::invalid_query,
                           "{} is no tile. Write tile(x,y,zoom).mvt, with whole numbers.",
                           text::quoted(subject)};
    const auto layers = request.options.words(layers_option);
    const auto wants = [&](std::string_view layer) { return std::ranges::count(layers, layer) > 0; };
    reply.body = request.router.tile(
        {count_of(numbers[0]), count_of(numbers[1]), count_of(numbers[2]), std::move(request.rules),
         wants("speeds"), wants("turns"), wants("roads"), wants("traffic")},
        request.deadline);
}

}  // namespace

Plugin tile_plugin() {
    return {.name = "tile",
            .description = "A vector tile of the roads: `tile(x,y,zoom)`.",
            .min_coordinates = 0,
            .max_coordinates = nullptr,
            .options = {layers_option},
            .formats = {Format::mvt},
            .answer = answer_tile};
}

}  // namespace sidestep
