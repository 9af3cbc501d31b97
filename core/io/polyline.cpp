#include "core/io/polyline.hpp"

namespace sidestep {
namespace {

constexpr unsigned first_letter = 63;
constexpr unsigned bits_per_letter = 5;
/// Set in each letter of a number but the last.
constexpr unsigned goes_on = 1U << bits_per_letter;
constexpr unsigned most_letters = 7;

char* put_difference(char* at, std::int32_t difference) {
    auto bits = static_cast<std::uint32_t>(difference) << 1U;
    if (difference < 0) bits = ~bits;
    for (; bits >= goes_on; bits >>= bits_per_letter)
        *at++ = static_cast<char>(first_letter + goes_on + bits % goes_on);
    // Only a last letter can be a backslash, which JSON doubles.
    at[0] = at[1] = static_cast<char>(first_letter + bits);
    return at + (*at == '\\' ? 2 : 1);
}

/// The precision is a constant, so that no division is left.
template <PolylinePrecision precision>
char* put_polyline(char* at, std::span<const Coordinate> line) {
    const auto rounded = [](std::int32_t units) {
        constexpr auto step = static_cast<std::int32_t>(precision);
        return (units + (units < 0 ? -step / 2 : step / 2)) / step;
    };
    Coordinate previous;
    for (const Coordinate point : line) {
        const Coordinate steps{rounded(point.x), rounded(point.y)};
        at = put_difference(put_difference(at, steps.y - previous.y), steps.x - previous.x);
        previous = steps;
    }
    return at;
}

std::optional<std::int64_t> take_difference(std::string_view& encoded) {
    std::int64_t bits = 0;
    for (unsigned count = 0; count < most_letters && !encoded.empty(); ++count) {
        const unsigned letter = static_cast<unsigned char>(encoded.front()) - first_letter;
        if (letter >= 2 * goes_on) break;
        encoded.remove_prefix(1);
        bits |= std::int64_t{letter % goes_on} << count * bits_per_letter;
        if (letter < goes_on) return bits % 2 != 0 ? ~(bits / 2) : bits / 2;
    }
    return std::nullopt;
}

}  // namespace

void write_polyline(JsonWriter& json, std::span<const Coordinate> line, PolylinePrecision precision) {
    using enum PolylinePrecision;
    json.value(line.size() * 2 * (most_letters + 1) + 2, [&](char* at) {
        *at++ = '"';
        at = precision == five_decimals ? put_polyline<five_decimals>(at, line)
                                        : put_polyline<six_decimals>(at, line);
        *at++ = '"';
        return at;
    });
}

std::optional<std::vector<Degrees>> decode_polyline(std::string_view encoded, PolylinePrecision precision) {
    const double steps_per_degree = Coordinate::units_per_degree / static_cast<std::int32_t>(precision);
    std::vector<Degrees> points;
    for (Degrees steps{0, 0}; !encoded.empty();) {
        const auto north = take_difference(encoded);
        const auto east = take_difference(encoded);
        if (!north || !east) return std::nullopt;
        steps = {steps.lon + static_cast<double>(*east), steps.lat + static_cast<double>(*north)};
        points.push_back({steps.lon / steps_per_degree, steps.lat / steps_per_degree});
    }
    return points;
}

}  // namespace sidestep
