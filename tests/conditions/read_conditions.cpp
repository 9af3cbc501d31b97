// Tells opening-hours.test.mjs how Sidestep reads conditions.
//
// Usage: read_conditions TIME... < VALUES
//
// VALUES has the value of a `:conditional` tag on each line. For each clause, this prints the condition, a
// tab, the terms that are about time, a tab, and a mark for each local TIME in Berlin: `+` if they hold, `-`
// if not, and else `?`.

#include <iostream>
#include <span>

#include "base/time/schedule.hpp"
#include "base/time/time_zone.hpp"
#include "profiles/tags/conditional.hpp"

int main(int argc, char** argv) {
    using namespace sidestep;
    const Coordinate berlin = Coordinate::from_degrees(13.4, 52.5);
    const TimeZone zone = TimeZone::at(berlin);
    std::vector<LocalMoment> moments;
    for (const char* text : std::span{argv + 1, argv + argc}) {
        const StatedTime time = parse_iso_time(text).value();
        moments.push_back({time.local, "DE", berlin, zone.period_at(zone.to_utc(time)).offset});
    }
    for (std::string line; std::getline(std::cin, line);)
        for (std::string_view rest = line; const auto clause = take_clause(rest);) {
            const std::string terms = parse_condition(clause->condition).schedule;
            std::string marks;
            if (const auto schedule = Schedule::parse(Schedule::in_region(terms, "DE-BE")))
                for (const LocalMoment& moment : moments)
                    marks += "-?+"[static_cast<int>(schedule->holds_at(moment))];
            std::cout << clause->condition << '\t' << terms << '\t' << marks << '\n';
        }
}
