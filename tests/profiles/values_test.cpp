#include <doctest/doctest.h>

#include <string>
#include <utility>
#include <vector>

#include "profiles/tags/conditional.hpp"
#include "profiles/tags/duration.hpp"
#include "profiles/tags/maxspeed.hpp"
#include "profiles/tags/size.hpp"

using namespace sidestep;

namespace {

constexpr double unreadable = -1;

void check_readings(auto parse, std::initializer_list<std::pair<std::string, double>> rows) {
    for (const auto& row : rows) {
        CAPTURE(row.first);
        CHECK(parse(row.first).value_or(unreadable) == doctest::Approx(row.second).epsilon(1e-4));
    }
}

}  // namespace

TEST_CASE("heights are read in every spelling") {
    const auto height = [](std::string_view text) { return parse_size_limit(text, Dimension::height); };
    for (const char* text : {"3.5", "3,5", "3.5m", "3.50 M", "3,5 metres", "3m50", "350 cm", "350",
                             "3,500 mm", "~3.5", "3.5\u00A0m", "4;3.5", "none|3.5", "3.5-4 m", "3.5 m (12')"})
        check_readings(height, {{text, 3.5}});
    for (const char* text : {"12'6\"", "12' 6\"", "12'6''", "12'-6\"", "12'6", "12 ft 6 in", "12ft6in",
                             "12.5 feet", "12′6″", "12’6”", "150\""})
        check_readings(height, {{text, 3.81}});
    for (const char* text : {"", "below_default", "low", "0", "-3", "16\"12'", "12'14\"", "3.5 t", "3.5.1",
                             "4;low", "1e3", "99999999999999999999"})
        check_readings(height, {{text, unreadable}});
    for (const char* text : {"none", "default", "Unsigned"}) CHECK(height(text) == no_size_limit);
}

TEST_CASE("weights are read in every spelling") {
    // clang-format off
    check_readings([](std::string_view text) { return parse_size_limit(text, Dimension::weight); }, {
        {"7.5", 7.5}, {"7,5t", 7.5}, {"7.5 T", 7.5}, {"7.5 tonnes", 7.5}, {"3t5", 3.5}, {"3500 kg", 3.5},
        {"3.500 kg", 3.5}, {"3500", 3.5}, {"3.500", 3.5}, {"10 st", 9.0718}, {"10 tons", 9.0718},
        {"10 lt", 10.1605}, {"8000 lbs", 3.6287}, {"10,000 lb", 4.5359}, {"3 m", unreadable},
    });
    // clang-format on
}

TEST_CASE("speed limits are read from numbers, words and country codes") {
    // clang-format off
    check_readings(parse_maxspeed, {
        {"50", 50}, {"50 km/h", 50}, {"20 mph", 32.187}, {"20MPH", 32.187}, {"10 knots", 18.52},
        {"walk", 6}, {"none", 140}, {"signals", 0}, {"80; 50", 50}, {"signals;60", 60}, {"DE:rural", 100},
        {"it:rural", 90}, {"RU:urban", 60}, {"BE-VLG:rural", 70}, {"GB:nsl_single", 96.56},
        {"DE:zone:30", 30}, {"FR:zone30", 30}, {"DE:30", 30}, {"GB:zone20", 32.187}, {"sign", unreadable},
        {"0", unreadable}, {"35 m", unreadable}, {"DE:zone", unreadable},
    });
    // clang-format on
}

TEST_CASE("durations are read in all their forms") {
    // clang-format off
    check_readings(parse_duration_tag, {
        {"15", 900}, {"1:30", 5400}, {"01:30:15", 5415}, {"36:00", 129600}, {"PT45M", 2700},
        {"PT1H30M", 5400}, {"P1DT2H", 93600}, {"PT1.5H", 5400}, {"PT90S", 90}, {"1 h 30 min", 5400},
        {"1h30", 5400}, {"20 minutes", 1200}, {"00:20-00:30", 1800}, {"00:00", unreadable},
        {"soon", unreadable}, {"1:", unreadable}, {"-5", unreadable}, {"P99D", unreadable},
    });
    // clang-format on
}

TEST_CASE("clauses part at semicolons, but not at those inside opening hours") {
    const auto clauses = [](std::string_view text) {
        std::string all;
        while (const auto clause = take_clause(text))
            all.append(clause->value).append("/").append(clause->condition).append("/");
        return all;
    };
    CHECK(clauses("no @ (Mo 6:00-9:00; Sa); delivery @ (Su)") == "no/(Mo 6:00-9:00; Sa)/delivery/(Su)/");
    CHECK(clauses("no@22:00-24:00;no@00:00-06:00") == "no/22:00-24:00/no/00:00-06:00/");
    CHECK(clauses("no @ Mo 9:00-15:00;Sa") == "no/Mo 9:00-15:00;Sa/");
    CHECK(clauses("no @ (wet); agricultural;forestry @ snow") == "no/(wet)/agricultural;forestry/snow/");
    CHECK(clauses(R"(no @ Mo "a; b@c"; yes @ Tu)") == R"(no/Mo "a; b@c"/yes/Tu/)");
    CHECK(clauses(R"(no @ height>9'6"; no @ width>7'2")") == R"(no/height>9'6"/no/width>7'2"/)");
    CHECK(clauses("delivery") == "delivery//");
}

TEST_CASE("a condition is sorted by what it depends on") {
    CHECK(parse_condition("(Nov 1-Apr 30)").on_dates);
    CHECK(parse_condition("15.03. bis 15.09.").on_dates);
    CHECK_FALSE(parse_condition("(Nov-Apr)").on_hours);
    CHECK(parse_condition("(Sa-Su)").on_hours);
    CHECK(parse_condition("destination").on_purpose);
    CHECK(parse_condition("wet").on_other);
    CHECK_FALSE(parse_condition("Nov-Apr closed").is_understood);
    CHECK(parse_condition("weight<7.5").on_other);
    CHECK(parse_condition("(length >= 12 m)").limits.limit(Dimension::length) == 11.95);

    const Condition both = parse_condition("(7:30-19:00 AND weight>7.5)");
    CHECK(both.on_hours);
    CHECK_FALSE(both.on_other);
    CHECK(both.limits.limit(Dimension::weight) == 7.5);
}
