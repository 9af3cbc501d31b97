#include <doctest/doctest.h>

#include "base/time/holidays.hpp"
#include "base/time/schedule.hpp"
#include "base/time/time_zone.hpp"

namespace sidestep {
namespace {

/// A mark for each time, in Munich: `+` where the schedule holds, `-` where it does not, and else `?`.
std::string holds(std::string_view text, std::initializer_list<const char*> times) {
    const auto schedule = Schedule::parse(text);
    if (!schedule) return "not understood";
    std::string marks;
    for (const char* time : times) {
        const LocalMoment moment{parse_iso_time(time).value().local, "DE",
                                 Coordinate::from_degrees(11.6, 48.1), std::chrono::hours{1}};
        marks += "-?+"[static_cast<int>(schedule->holds_at(moment))];
    }
    return marks;
}

// 2027-03-01 is a Monday.

TEST_CASE("hours run over midnight, and belong to the day on which they begin") {
    CHECK(holds("22:00-06:00",
                {"2027-03-01T21:59", "2027-03-01T22:00", "2027-03-02T05:59", "2027-03-02T06:00"}) == "-++-");
    CHECK(holds("Fr 22:00-06:00",
                {"2027-03-05T03:00", "2027-03-05T23:00", "2027-03-06T03:00", "2027-03-06T23:00"}) == "-++-");
    CHECK(holds("Sa-Mo", {"2027-03-01T12:00", "2027-03-02T12:00", "2027-03-07T12:00"}) == "+-+");
}

TEST_CASE("dates run over New Year, and end with their year") {
    CHECK(holds("Nov-May",
                {"2027-10-31T23:59", "2027-11-01T00:00", "2027-05-31T23:59", "2027-06-01T00:00"}) == "-++-");
    CHECK(holds("Dec 24-Jan 06",
                {"2027-12-23T12:00", "2027-12-31T12:00", "2028-01-06T12:00", "2028-01-07T12:00"}) == "-++-");
    CHECK(holds("2019 Mar 1-2019 Jun 30", {"2019-06-30T12:00", "2027-04-01T12:00"}) == "+-");
}

TEST_CASE("holidays and the sun follow the place") {
    CHECK(holds("Mo-Fr; PH off", {"2027-03-25T12:00", "2027-03-26T12:00"}) == "+-");
    CHECK(holds("sunset-sunrise", {"2027-01-10T12:00", "2027-01-10T18:00", "2027-06-20T18:00"}) == "-+-");
    CHECK(holds("SH", {"2027-03-01T12:00"}) == "?");
    CHECK(holds("Sa, schooldays 07:00-15:00", {"2027-03-06T12:00", "2027-03-07T12:00"}) == "+-");
}

TEST_CASE("a rule replaces the earlier ones only where it cannot mean to add to them") {
    CHECK(holds("Mo-Fr 07:00-19:00; We 07:00-12:00", {"2027-03-02T15:00", "2027-03-03T15:00"}) == "+-");
    CHECK(holds("22:00-06:00; Su 00:00-22:00", {"2027-03-07T12:00", "2027-03-07T23:00"}) == "+?");
    CHECK(holds("Fr-Sa 20:00-08:00; Sa 22:00-06:00", {"2027-03-06T03:00", "2027-03-06T21:00"}) == "?-");
    CHECK(holds("PH off; Mo-Fr 07:00-09:00", {"2027-03-05T08:00", "2027-03-05T12:00", "2027-03-26T08:00"}) ==
          "+-?");
}

TEST_CASE("AND means both at once, unless that is never so") {
    const auto times = {"2027-03-01T07:00", "2027-03-01T10:30", "2027-03-01T17:00"};
    CHECK(holds("Mo-Fr 06:00-11:00 AND Mo-Fr 10:00-12:00", times) == "-+-");
    CHECK(holds("06:00-09:00 AND 16:00-18:00", times) == "+-+");
    CHECK(holds("Su AND PH", {"2027-03-07T12:00", "2027-03-26T12:00", "2027-03-01T12:00"}) == "++-");
}

TEST_CASE("years, seasons and comments narrow a rule") {
    CHECK(holds("2026-2028 Jun-Aug", {"2027-06-04T12:00", "2027-12-06T12:00", "2029-06-04T12:00"}) == "+--");
    CHECK(holds("winter", {"2027-01-15T12:00", "2027-04-15T12:00", "2027-07-15T12:00"}) == "+?-");
    CHECK(holds(R"(Mo 08:00-09:00 "in term")", {"2027-03-01T08:30", "2027-03-01T12:00"}) == "?-");
    CHECK(holds("2014 Jun 19-2014 Jun 4", {}) == "not understood");
}

TEST_CASE("a schedule ends only if all its rules do") {
    using std::chrono::local_days, std::chrono::year;
    const auto last_day = [](const char* text) { return Schedule::parse(text).value().last_day(); };
    CHECK(last_day("2019 Mar 1-Jun 30") == local_days{year{2019} / 6 / 30});
    CHECK(last_day("2018-2019 AND Mo-Fr") == local_days{year{2019} / 12 / 31});
    CHECK(last_day("2019 Jun 5 18:00-2019 Jun 28 05:00") >= local_days{year{2019} / 6 / 28});
    for (const char* text : {"Mar-Jun", "2019+", "2019 Mar 1+", "2019 Mar; Su", "2019 Mar off"})
        CHECK_MESSAGE(!last_day(text), text);
}

TEST_CASE("a holiday is certain only where all of a country's regions have it") {
    const auto holiday = [](const char* country, int year, int month, int day) {
        return "-?+"[static_cast<int>(
            is_public_holiday(country, std::chrono::local_days{std::chrono::year{year} / month / day}))];
    };
    CHECK(holiday("SK", 2027, 12, 24) == '+');
    CHECK(holiday("SK", 2027, 6, 9) == '-');
    CHECK(holiday("GB", 2027, 12, 28) == '+');
    // Galicia's own day, and Epiphany in three German states.
    CHECK(holiday("ES", 2027, 5, 17) == '?');
    CHECK(holiday("DE", 2027, 1, 6) == '?');
    CHECK(holiday("DE", 2099, 6, 9) == '?');
    CHECK(holiday("", 2027, 6, 9) == '?');
    const std::chrono::local_days galician{std::chrono::year{2027} / 5 / 17};
    CHECK(is_public_holiday("ES", galician, "ES-GA") == Truth::yes);
    CHECK(is_public_holiday("ES", galician, "ES-MD") == Truth::no);
}

TEST_CASE("schedules are read as mappers write them, and the rest is not guessed") {
    for (const char* text : {"Mo-Fr 07:00-09:00", "mo-fr 7:00-9:00", "Mon-Fri 7am-9am", "07:00-09:00 Mo-Fr",
                             "Mo - Fr 07:00 - 09:00"})
        CHECK_MESSAGE(holds(text, {"2027-03-01T08:00", "2027-03-01T10:00", "2027-03-06T08:00"}) == "+--",
                      text);
    for (const char* text : {"", "when flooded", "Mo-Fr 07:00-09:00 and rain", "Xy 10:00-12:00"})
        CHECK_MESSAGE(holds(text, {}) == "not understood", text);
}

TEST_CASE("a place has its zone, and a country settles it near a border") {
    const auto zone = [](double lon, double lat, std::string_view country = "") {
        return std::string{TimeZone::at(Coordinate::from_degrees(lon, lat), country).name()};
    };
    CHECK(zone(-8.61, 41.15) == "Europe/Lisbon");
    CHECK(zone(-87.6, 41.9, "US") == "America/Chicago");
    CHECK(zone(-8.642, 42.032, "PT") == "Europe/Lisbon");
    CHECK(zone(-8.642, 42.032, "ES") == "Europe/Madrid");
}

TEST_CASE("local times survive the changes of the clocks") {
    const TimeZone berlin = TimeZone::at(Coordinate::from_degrees(13.4, 52.5));
    const auto read = [&](const char* text) {
        const UtcTime time = berlin.to_utc(parse_iso_time(text).value());
        return iso_time_text(time, berlin.period_at(time).offset);
    };
    CHECK(read("2027-03-28T01:30") == "2027-03-28T01:30:00+01:00");
    CHECK(read("2027-03-28T02:30") == "2027-03-28T03:30:00+02:00");
    CHECK(read("2027-10-31T02:30") == "2027-10-31T02:30:00+02:00");
    CHECK(read("20271031T013000Z") == "2027-10-31T02:30:00+01:00");
    CHECK(read("2027-07-01 08:00:00 05:30") == "2027-07-01T04:30:00+02:00");
    CHECK(read("2027-7-1t8") == "2027-07-01T08:00:00+02:00");
    CHECK(read("2027-07-01T08:00:59,6-0130") == "2027-07-01T11:31:00+02:00");
    CHECK(read("2027-07-01T24:00 +02") == "2027-07-02T00:00:00+02:00");
    CHECK(read("2027-07-01 12:30 am UTC") == "2027-07-01T02:30:00+02:00");
    for (const char* wrong :
         {"2027-02-29T08:00", "2027-03-01", "08:00", "2027-03-01T25:00", "2027-03-01T08:00x",
          "2027-03-01T08:75", "2027-03-01T123", "2027-03-01T08:00+15", "1899-03-01T08:00"})
        CHECK_MESSAGE(!parse_iso_time(wrong), wrong);
}

}  // namespace
}  // namespace sidestep
