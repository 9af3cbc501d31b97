#include "extractor/countries/atlas.hpp"

#include <doctest/doctest.h>

#include "profiles/profile.hpp"

namespace sidestep {
namespace {

Territory territory_at(double lon, double lat, const std::vector<MappedCountry>& mapped = {}) {
    static const Profile profile = Profile::load("foot");
    return Atlas{profile.countries(), mapped}.at(Coordinate::from_degrees(lon, lat));
}

std::string code_at(double lon, double lat, const std::vector<MappedCountry>& mapped = {}) {
    return std::string{territory_at(lon, lat, mapped).country.code()};
}

MappedCountry boxed_country(std::string_view code, double west, double south, double east, double north,
                            bool is_whole) {
    const auto at = Coordinate::from_degrees;
    return {parse_country(code).value(),
            {{{at(west, south), at(east, south), at(east, north), at(west, north)}}},
            is_whole};
}

TEST_CASE("the side of the road follows the place") {
    struct City {
        std::string name;
        double lon;
        double lat;
    };
    const auto check_side = [](bool is_left, const std::vector<City>& cities) {
        for (const City& city : cities) {
            CAPTURE(city.name);
            CHECK(territory_at(city.lon, city.lat).drives_on_left == is_left);
        }
    };
    // clang-format off
    check_side(true, {
        {"Dover", 1.31, 51.13}, {"Dublin", -6.26, 53.35}, {"Jersey", -2.11, 49.19},
        {"Valletta", 14.51, 35.9}, {"Nassau", -77.35, 25.06}, {"Cape Town", 18.42, -33.92},
        {"Durban", 31.02, -29.86}, {"Nairobi", 36.82, -1.29}, {"Mumbai", 72.88, 19.08},
        {"Colombo", 79.86, 6.93}, {"Karachi", 67, 24.86}, {"Bangkok", 100.5, 13.75},
        {"Singapore", 103.82, 1.35}, {"Perth", 115.86, -31.95}, {"Auckland", 174.76, -36.85},
        {"Tokyo", 139.69, 35.69}, {"Sapporo", 141.35, 43.06}, {"Kowloon", 114.18, 22.32},
        {"Mae Sot", 98.57, 16.71}, {"Nong Khai", 102.75, 17.87}, {"Rarotonga", -159.78, -21.21},
        {"Charlotte Amalie", -64.93, 18.34}, {"Taveuni", -179.97, -16.85},
    });
    // clang-format on
    // clang-format off
    check_side(false, {
        {"Calais", 1.86, 50.95}, {"Cherbourg", -1.62, 49.64}, {"Miami", -80.19, 25.76},
        {"Havana", -82.37, 23.11}, {"Kigali", 30.06, -1.94}, {"Lubumbashi", 27.48, -11.66},
        {"Kabul", 69.2, 34.53}, {"Yangon", 96.16, 16.84}, {"Phnom Penh", 104.92, 11.56},
        {"Manila", 120.98, 14.6}, {"Busan", 129.07, 35.18}, {"Taipei", 121.56, 25.03},
        {"Shenzhen", 114.06, 22.55}, {"Nouméa", 166.45, -22.27}, {"Fort-de-France", -61.07, 14.6},
        {"Myawaddy", 98.5, 16.69}, {"Vientiane", 102.61, 17.97}, {"Gibraltar", -5.35, 36.14},
    });
    // clang-format on
}

TEST_CASE("a place has its country's official code") {
    CHECK(code_at(2.35, 48.85) == "FR");
    CHECK(code_at(-15.43, 28.1) == "ES");
    CHECK(code_at(-3.19, 55.95) == "GB");
    CHECK(code_at(-2.54, 49.45) == "GG");
    CHECK(code_at(7.75, 48.58) == "FR");
    CHECK(code_at(7.82, 48.57) == "DE");
    CHECK(code_at(12.45, 43.94) == "SM");
    CHECK(code_at(-30, 20) == "");
    CHECK(code_at(180, 90) == "");
}

TEST_CASE("the map's own borders win over the built-in outlines") {
    const auto into_austria = boxed_country("LI", 9.5, 47.1, 9.7, 47.2, false);
    CHECK(code_at(9.69, 47.19) == "AT");
    CHECK(code_at(9.69, 47.19, {into_austria}) == "LI");

    // Only a boundary that the map has whole can show that a place lies outside it.
    CHECK(code_at(9.51, 47.15, {boxed_country("LI", 9.53, 47.1, 9.6, 47.2, false)}) == "LI");
    CHECK(code_at(9.51, 47.15, {boxed_country("LI", 9.53, 47.1, 9.6, 47.2, true)}) == "CH");

    const Territory kowloon = territory_at(114.18, 22.32, {boxed_country("CN", 113, 22, 115, 23, false)});
    CHECK(kowloon.country.code() == "HK");
    CHECK(kowloon.drives_on_left);
}

}  // namespace
}  // namespace sidestep
