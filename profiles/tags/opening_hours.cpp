#include "profiles/tags/opening_hours.hpp"

#include "base/time/schedule.hpp"

namespace sidestep {
namespace {

/// Whether `test(Truth)` passes at any half hour of some days, at a temperate place with unknown holidays.
bool at_any_half_hour(const Schedule& schedule, std::chrono::local_days first, int days, const auto& test) {
    LocalMoment moment{first, {}, Coordinate::from_degrees(0, 45)};
    for (; moment.time < first + std::chrono::days{days}; moment.time += std::chrono::minutes{30})
        if (test(schedule.holds_at(moment))) return true;
    return false;
}

bool shuts_within_a_year(const Schedule& schedule, std::chrono::local_days from) {
    return at_any_half_hour(schedule, from, schedule.has_dates() ? 366 : 7,
                            [](Truth holds) { return holds != Truth::yes; });
}

/// Whether the schedule rests for four weeks on end within a year.
bool has_off_season(const Schedule& schedule, std::chrono::local_days from) {
    for (int week = 0; week < 52 && schedule.has_dates(); week += 2)
        if (!at_any_half_hour(schedule, from + std::chrono::weeks{week}, 28,
                              [](Truth holds) { return holds != Truth::no; }))
            return true;
    return false;
}

}  // namespace

OpeningHoursReader::OpeningHoursReader(KeyTable& keys)
    : hours_key_{keys.intern("opening_hours")},
      barrier_key_{keys.intern("barrier")},
      highway_key_{keys.intern("highway")},
      route_key_{keys.intern("route")},
      business_keys_{keys.intern("amenity"), keys.intern("shop"), keys.intern("office")} {}

bool OpeningHoursReader::are_hours_of_passage(const TagSet& tags, bool is_way) const {
    const auto value = [&](KeyId key) {
        const KnownTag* tag = tags.find(key, Direction::forward);
        return tag != nullptr ? tag->value() : "";
    };
    if (is_way) return std::ranges::all_of(business_keys_, [&](KeyId key) { return value(key).empty(); });
    // A toll booth's hours are those of its staff.
    return !text::is_one_of(value(barrier_key_), {"", "no", "toll_booth"}) ||
           value(highway_key_) == "elevator";
}

AccessResult OpeningHoursReader::read_tag(const TagSet& tags, const KnownTag& tag, bool is_way) const {
    if (text::is_one_of(tag.value(), {"24/7", "unknown"}) || !are_hours_of_passage(tags, is_way)) return {};
    const KnownTag* route = is_way ? tags.find(route_key_, Direction::forward) : nullptr;
    const bool is_ferry = route != nullptr && text::is_one_of(route->value(), {"ferry", "shuttle_train"});
    // A ferry's comment, such as "on demand", does not put its hours in doubt.
    const std::string hours = is_ferry ? with_comments_masked(tag.value(), ' ') : std::string{tag.value()};
    const auto schedule = Schedule::parse(hours);
    if (!schedule) {
        tags.report(tag);
        return AccessResult{is_ferry ? AccessLevel::open : AccessLevel::part_time_ban};
    }
    const Truth is_open = tags.holds(hours, tag);
    if (is_open == Truth::yes) return {};
    if (is_open == Truth::no) return AccessResult{is_ferry ? AccessLevel::barred : AccessLevel::closed};

    // Nearly every ferry rests at night, so its hours alone do not keep a request with no time off it.
    if (is_ferry || !shuts_within_a_year(*schedule, tags.map_date())) {
        tags.note_dormant_ban();
        return AccessResult{has_off_season(*schedule, tags.map_date()) ? AccessLevel::seasonal
                                                                       : AccessLevel::open};
    }
    return AccessResult{schedule->has_hours() ? AccessLevel::part_time_ban : AccessLevel::seasonal};
}

}  // namespace sidestep
