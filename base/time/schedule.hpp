#pragma once

#include <string>
#include <vector>

#include "base/geo/coordinate.hpp"
#include "base/time/moment.hpp"

namespace sidestep {

/// A local time, with the facts about its place that a schedule needs.
struct LocalMoment {
    LocalTime time;
    /// The country's ISO code, for public holidays.
    std::string_view country;
    /// `place` and `utc_offset` determine the seasons, sunrise and sunset.
    Coordinate place;
    std::chrono::seconds utc_offset{};
};

/// One rule of a schedule, such as `Nov-Mar Mo-Fr 22:00-06:00`. A part that is empty matches always.
struct ScheduleRule {
    /// A date in `year`, or in every year if `year` is 0. Month 0 means Easter, and `day` is then an offset.
    struct Date {
        int year = 0;
        int month = 1;
        int day = 1;
        /// If `nth` is not 0, `day` is an offset from the month's nth `weekday`, as in `Oct Su[-1]`.
        int nth = 0;
        int weekday = 0;

        friend bool operator==(const Date&, const Date&) = default;
    };
    /// A range of dates that includes both ends. Without a year, it may run over New Year.
    struct DateRange {
        Date from;
        Date to;

        friend bool operator==(const DateRange&, const DateRange&) = default;
    };
    struct Years {
        int from = 0;
        int to = 0;
        int step = 1;

        friend bool operator==(const Years&, const Years&) = default;
    };
    struct Weekdays {
        /// A bit for each day, from Sunday.
        unsigned days = 0;
        /// If not 0, only the nth such day of a month counts, or for a negative number the nth last.
        int nth = 0;

        friend bool operator==(const Weekdays&, const Weekdays&) = default;
    };
    struct Days {
        std::vector<Years> years;
        std::vector<DateRange> dates;
        /// A bit for each season, from winter.
        unsigned seasons = 0;
        /// A bit for each ISO week.
        std::uint64_t weeks = 0;
        std::vector<Weekdays> weekdays;
        /// The days after a public holiday: 0 for `PH`, and -1 for `PH -1 day`.
        std::vector<int> holiday_offsets;
        bool on_school_holidays = false;
        /// Whether a day must be both a holiday and one of `weekdays`, as in `SH Mo-Fr`, and not either.
        bool needs_both = false;

        bool has_dates() const { return !years.empty() || !dates.empty() || seasons != 0 || weeks != 0; }
        bool has_weekdays() const {
            return !weekdays.empty() || !holiday_offsets.empty() || on_school_holidays;
        }
        /// A bit for each day of the week that `weekdays` names.
        unsigned weekday_bits() const;
        /// Whether the dates of the two have a day in common, whatever its weekday.
        bool shares_date_with(const Days& other) const;

        friend bool operator==(const Days&, const Days&) = default;
    };

    enum class Origin : std::uint8_t { midnight, dawn, sunrise, sunset, dusk };
    /// A time as minutes after `origin`, or before it if negative.
    struct TimeOfDay {
        int minutes = 0;
        Origin origin = Origin::midnight;
    };
    /// A time span that begins on one of the rule's days. It ends on the next day if `to` is not after
    /// `from`.
    struct Span {
        TimeOfDay from;
        TimeOfDay to;
    };

    Days days;
    std::vector<Span> spans;
    /// Whether the rule takes its times away from the earlier rules', as `PH off` does.
    bool is_exception = false;
    /// Whether this rule replaces the earlier rules on its days. The specification says so of each rule after
    /// a semicolon, but mappers often mean to add to them.
    Truth replaces = Truth::no;
    /// `maybe` for a rule with a comment, and for one reading of an ambiguous text.
    Truth certainty = Truth::yes;
};

/// The times at which a condition holds, in OpenStreetMap's `opening_hours` syntax as mappers write it.
class Schedule {
public:
    /// Returns nothing unless all of `text` is understood. Parts may be joined by `AND`.
    static std::optional<Schedule> parse(std::string_view text);
    /// The text of a schedule whose `PH` means the holidays of a region, given by its ISO 3166-2 code.
    static std::string in_region(std::string_view text, std::string_view region);

    Truth holds_at(const LocalMoment& moment) const;
    /// A day after which the schedule never holds, if its dates have years.
    std::optional<std::chrono::local_days> last_day() const;
    /// Whether it names years, dates, weeks or seasons.
    bool has_dates() const;
    /// Whether it names times of day, days of the week or holidays.
    bool has_hours() const;

private:
    /// The parts that `AND` joins, each a list of rules. The schedule holds when all parts do.
    std::vector<std::vector<ScheduleRule>> parts_;
    std::string region_;
};

/// `text` with each comment in double quotes, the quotes included, overwritten by `filler`.
std::string with_comments_masked(std::string_view text, char filler);

}  // namespace sidestep
