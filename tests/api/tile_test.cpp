#include <doctest/doctest.h>
#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>
#include <protozero/pbf_reader.hpp>

#include "tests/support/town.hpp"

namespace sidestep {
namespace {

nlohmann::json decode_tile_value(protozero::pbf_reader value) {
    value.next();
    switch (value.tag()) {
        case 1: return value.get_string();
        case 3: return value.get_double();
        case 5: return value.get_uint64();
        case 6: return value.get_sint64();
        default: return value.get_bool();
    }
}

nlohmann::json decode_tile_lines(const std::vector<std::uint32_t>& numbers) {
    auto lines = nlohmann::json::array();
    std::array cursor{0, 0};
    for (std::size_t at = 0; at < numbers.size();) {
        const std::uint32_t command = numbers[at++];
        if (command % 8 == 1) lines.emplace_back();
        for (std::uint32_t count = command / 8; count > 0; --count) {
            for (int& axis : cursor) axis += protozero::decode_zigzag32(numbers.at(at++));
            lines.back().push_back(cursor);
        }
    }
    return lines;
}

/// Adds the layer's features by its name: each has its properties, and `lines`.
void decode_tile_layer(protozero::pbf_reader layer, nlohmann::json& tile) {
    std::string name;
    std::vector<std::string> keys;
    std::vector<nlohmann::json> values;
    std::vector<protozero::pbf_reader> features;
    while (layer.next()) switch (layer.tag()) {
            case 1: name = layer.get_string(); break;
            case 2: features.push_back(layer.get_message()); break;
            case 3: keys.push_back(layer.get_string()); break;
            case 4: values.push_back(decode_tile_value(layer.get_message())); break;
            default: layer.skip();
        }
    for (protozero::pbf_reader feature : features) {
        const auto packed = [&](int field) {
            feature.next(field);
            const auto numbers = feature.get_packed_uint32();
            return std::vector<std::uint32_t>(numbers.begin(), numbers.end());
        };
        const auto tags = packed(2);
        nlohmann::json decoded{{"lines", decode_tile_lines(packed(4))}};
        for (std::size_t at = 0; at < tags.size(); at += 2)
            decoded[keys.at(tags[at])] = values.at(tags[at + 1]);
        tile[name].push_back(decoded);
    }
}

/// Where a mark lies on the web map, in tiles.
std::array<double, 2> tile_place(const Town& town, char mark, int zoom) {
    const Coordinate place = town.map()[mark];
    const double north = std::asinh(std::tan(place.lat() * std::numbers::pi / 180)) / std::numbers::pi;
    return {std::ldexp(place.lon() / 360 + 0.5, zoom), std::ldexp((1 - north) / 2, zoom)};
}

nlohmann::json tile_over(const Town& town, char mark, int zoom, const std::string& options = "") {
    const auto [x, y] = tile_place(town, mark, zoom);
    const Answer answer = town.get(fmt::format("/tile/v1/car/tile({},{},{}).mvt?{}", static_cast<int>(x),
                                               static_cast<int>(y), zoom, options));
    REQUIRE(answer.content_type == "application/x-protobuf");
    auto tile = nlohmann::json::object();
    for (protozero::pbf_reader reader{answer.body}; reader.next(3);)
        decode_tile_layer(reader.get_message(), tile);
    return tile;
}

Town tiled_town() {
    return Sketch{R"(
        a-b-c
          d)"}
        .origin(1.001, 45.003)
        .step(50)
        .way("cba", {{"highway", "primary"},
                     {"name", "<High>"},
                     {"ref", "A 1"},
                     {"oneway", "-1"},
                     {"toll", "yes"},
                     {"tunnel", "yes"},
                     {"maxheight", "3.5"}})
        .way("bd")
        .build(Stage::with_core);
}

TEST_CASE("the roads layer joins roads that look alike, and tells what the request may use") {
    const Town town = tiled_town();
    const auto tile = tile_over(town, 'b', 14, "layers=roads");
    REQUIRE(tile.size() == 1);
    REQUIRE(tile["roads"].size() == 2);
    auto high = tile["roads"][1];
    const auto pixel = [&](char mark) {
        const auto [x, y] = tile_place(town, mark, 14);
        return std::array{std::lround(std::fmod(x, 1) * 4096), std::lround(std::fmod(y, 1) * 4096)};
    };
    CHECK(high["lines"] == nlohmann::json::array({{pixel('a'), pixel('c')}}));
    CHECK(high["speed"] > tile["roads"][0]["speed"]);
    high.erase("lines");
    high.erase("speed");
    CHECK(high == nlohmann::json{{"class", "primary"},
                                 {"name", "<High>"},
                                 {"ref", "A 1"},
                                 {"oneway", true},
                                 {"mode", "driving"},
                                 {"labels", "toll,tunnel"},
                                 {"max_height", 3.5},
                                 {"allowed", true}});
    CHECK(tile_over(town, 'b', 14, "avoid=toll")["roads"][1]["allowed"] == false);
    CHECK(tile_over(town, 'b', 14, "height=4")["roads"][1]["allowed"] == false);
    CHECK(tile_over(town, 'b', 10)["roads"].size() == 2);
}

TEST_CASE("OSRM's layers appear at its zooms, with what the request allows") {
    const Town town = tiled_town();
    CHECK_FALSE(tile_over(town, 'b', 11).contains("speeds"));
    CHECK_FALSE(tile_over(town, 'b', 14).contains("turns"));
    CHECK(tile_over(town, 'b', 12)["speeds"].size() == 4);
    CHECK(tile_over(town, 'b', 12, "avoid=toll")["speeds"].size() == 2);
    const auto tile = tile_over(town, 'b', 15);
    for (const char* key : {"speed", "is_small", "datasource", "duration", "weight", "rate", "is_startpoint"})
        CHECK(tile["speeds"][0].contains(key));
    CHECK(std::count_if(tile["turns"].begin(), tile["turns"].end(), [](const auto& turn) {
              return turn["bearing_in"] == 90 && turn["turn_angle"] == 90 && turn["type"] == "turn" &&
                     turn["modifier"] == "right";
          }) == 1);
}

TEST_CASE("a road across the 180th meridian is cut to the tiles on both sides, at every zoom") {
    const Town town = Sketch{"a-1---2-b"}.origin(179, -17).step(30'000).way("ab").build(Stage::with_core);
    for (int zoom = 0; zoom <= 22; ++zoom)
        for (const char mark : {'1', '2'}) {
            const auto lines = tile_over(town, mark, zoom).at("roads").at(0)["lines"];
            CHECK(lines.size() == (zoom == 0 ? 2 : 1));
            for (const auto& point : lines[0]) CHECK(std::abs(point[0].get<int>() - 2048) <= 2048 + 128);
        }
    CHECK(town.get("/tile/v1/car/tile(8,8,4).mvt").body.empty());
}

/// The map must have over 30,000 points, and service roads near `place`.
void check_minor_roads_are_dropped(const std::filesystem::path& file, Coordinate place) {
    BuiltMap map = build_map({.map = file}, Stage::with_core);
    map.marks['v'] = place;
    const Town town = map;
    const auto shows = [&](int zoom, const std::string& road_class) {
        const auto roads = tile_over(town, 'v', zoom, "layers=roads").at("roads");
        return std::any_of(roads.begin(), roads.end(),
                           [&](const auto& road) { return road["class"] == road_class; });
    };
    CHECK(shows(6, "secondary"));
    CHECK_FALSE(shows(12, "service"));
    CHECK(shows(13, "service"));
}

TEST_CASE("a large map drops its minor roads as the zoom falls") {
    check_minor_roads_are_dropped(grid_city_map(), Coordinate::from_degrees(1.03, 1.03));
}

TEST_CASE("a real map drops its minor roads as the zoom falls" * doctest::skip(!has_real_maps())) {
    check_minor_roads_are_dropped(real_map("malta").value(), Coordinate::from_degrees(14.49, 35.9));
}

TEST_CASE("a tile that does not exist is refused") {
    const Town town = tiled_town();
    for (const std::string tile :
         {"tile(1,2)", "tile(1,2,3", "tile(-1,2,3)", "tile(1.5,2,3)", "tile(nan,0,3)", "1,2,3"})
        CHECK(town.get("/tile/v1/car/" + tile + ".mvt").is_refusal("InvalidQuery"));
    for (const std::string tile : {"tile(8,0,3)", "tile(0,0,23)", "tile(inf,0,3)"})
        CHECK(town.get("/tile/v1/car/" + tile + ".mvt").is_refusal("InvalidOptions"));
    CHECK(town.get("/tile/v1/car/tile(0,0,0).mvt?layers=rivers").status == 400);
}

}  // namespace
}  // namespace sidestep
