#include "profiles/rules/costs.hpp"

#include <cmath>

#include "base/util/strings.hpp"
#include "profiles/tags/duration.hpp"
#include "profiles/tags/maxspeed.hpp"

namespace sidestep {
namespace {

constexpr double min_speed = 0.5;
constexpr double max_speed = 300;
/// A vehicle with a lower top speed cannot keep up with traffic that exceeds a speed limit.
constexpr double top_speed_of_cars = 130;
constexpr double max_factor = 100;
constexpr double max_delay = 3600;

}  // namespace

WayCosts::WayCosts(const Setting& profile, const CountryRules& countries, KeyTable& keys)
    : countries_{countries},
      speeds_{profile.require("speeds"), min_speed, max_speed, keys},
      speed_caps_{profile.table("speed_caps"), min_speed, max_speed, keys},
      weight_factors_{profile.table("weight_factors"), 1 / max_factor, max_factor, keys},
      boarding_times_{profile.table("boarding_times"), 0, 24 * max_delay, keys},
      advice_keys_{keys.intern("maxspeed:advisory"), keys.intern("maxspeed:practical")},
      highway_key_{keys.intern("highway")},
      duration_key_{keys.intern("duration")},
      interval_key_{keys.intern("interval")},
      top_speeds_{profile.require("top_speed"), min_speed, max_speed} {
    const Setting& limits = profile.table("speed_limits");
    limits.expect_keys({"share", "raise_speed"});
    limit_share_ = limits.number_or("share", 1, 0.1, 2);
    limits_raise_speed_ = limits.bool_or("raise_speed", false);
    const Setting& pushing = profile.table("pushing");
    pushing.expect_keys({"speed", "weight_factor", "against_oneway"});
    pushing_speed_ = pushing.number_or("speed", 4, min_speed, max_speed);
    pushing_factor_ = pushing.number_or("weight_factor", 1, 1, max_factor);
}

std::optional<LegalRoad> WayCosts::legal_road(const TagSet& tags) const {
    const KnownTag* highway = tags.find(highway_key_, Direction::forward);
    if (highway == nullptr) return std::nullopt;
    const std::string_view kind = highway->value();
    if (kind == "motorway") return LegalRoad::motorway;
    if (kind.starts_with("trunk") || kind == "motorway_link") return LegalRoad::trunk;
    return text::is_one_of(kind, {"residential", "service", "living_street"}) ? LegalRoad::urban
                                                                              : LegalRoad::rural;
}

/// The country's limit for this kind of road, unless no country has one that would lower `speed`. It cannot
/// raise a speed, because tags do not tell whether a road runs through a town.
std::optional<double> WayCosts::legal_default(const TagSet& tags, double speed) const {
    const auto road = legal_road(tags);
    // Asking for the territory makes the extractor keep the way's tags, so ask only where it can matter.
    if (!road || speed <= countries_.lowest_speed_limit(*road) * limit_share_) return std::nullopt;
    return countries_.speed_limit(tags.territory().country, *road);
}

/// Only a road that may be driven faster than the lowest top speed asks for its territory.
double WayCosts::top_speed_on(const TagSet& tags, std::optional<double> limit) const {
    const double lowest = top_speeds_.lowest();
    if (lowest == top_speeds_.highest() || (limit ? *limit <= lowest : legal_road(tags) == LegalRoad::urban))
        return lowest;
    return top_speeds_.in(tags.territory().country);
}

Speed WayCosts::speed(const TagSet& tags, Direction direction, TravelMode mode, double default_speed,
                      const SpeedLimitReader& limits) const {
    double speed = default_speed;
    double own_limit = 0;
    double factor = weight_factors_.product(tags, direction);
    if (mode == TravelMode::ordinary || mode == TravelMode::pushing) {
        const auto [tagged, own] = limits.read(tags, direction);
        const auto limit = tagged || !limits.obeys_general_limits() ? tagged : legal_default(tags, speed);
        if (limit)
            speed = tagged && limits_raise_speed_ ? *limit * limit_share_
                                                  : std::min(speed, *limit * limit_share_);
        const double top_speed = top_speed_on(tags, limit);
        own_limit = limit && top_speed < top_speed_of_cars ? std::min(*limit, top_speed) : top_speed;
        if (own) {
            speed = std::min(speed, *own * limit_share_);
            own_limit = std::min(own_limit, *own);
        }
        for (const KeyId key : advice_keys_)
            if (const KnownTag* advice = tags.find(key, direction))
                if (const auto kmh = parse_maxspeed(advice->value()); kmh > 0.0)
                    speed = std::min(speed, *kmh);
        speed = std::min({speed, top_speed, speed_caps_.minimum(tags, direction).value_or(speed)});
    }
    if (mode == TravelMode::pushing) {
        speed = std::min(speed, pushing_speed_);
        factor *= pushing_factor_;
    }
    return {static_cast<float>(speed), static_cast<float>(std::clamp(factor, 1.0, max_factor)),
            static_cast<float>(own_limit)};
}

/// Half of the profile's time is for getting on, and half is a guess at the wait. One who comes at any moment
/// waits half the `interval`.
double WayCosts::boarding_time(const TagSet& tags, bool is_ferry_or_train) const {
    // Nobody waits at the quay for a weekly ferry.
    constexpr double max_interval = 24 * 3600;
    const double usual = boarding_times_.sum(tags, Direction::forward);
    const auto interval = is_ferry_or_train ? tagged_seconds(tags, interval_key_) : std::nullopt;
    return interval ? (usual + std::min(*interval, max_interval)) / 2 : usual;
}

std::optional<double> WayCosts::tagged_seconds(const TagSet& tags, KeyId key) const {
    std::optional<double> longest;
    for (const Direction direction : {Direction::forward, Direction::backward})
        if (const KnownTag* tag = tags.find(key, direction)) {
            const auto seconds = parse_duration_tag(tag->value());
            if (!seconds) tags.report(*tag);
            longest = std::max(longest, seconds);
        }
    return longest;
}

NodeDelays::NodeDelays(const Setting& delays, KeyTable& keys)
    : delays_{delays, 0, max_delay, keys},
      facing_keys_{keys.intern("traffic_signals:direction"), keys.intern("direction")} {}

double NodeDelays::delay(const TagSet& tags, Direction direction) const {
    for (const KeyId key : facing_keys_)
        if (const KnownTag* facing = tags.find(key, direction)) {
            if (text::iequals(facing->value(), direction == Direction::forward ? "backward" : "forward"))
                return 0;
            break;
        }
    return delays_.sum(tags, direction);
}

TurnPenalties::TurnPenalties(const Setting& turns)
    : near_side_{turns.number_or("near_side", 0, 0, max_delay)},
      far_side_{turns.number_or("far_side", 0, 0, max_delay)},
      sharp_{turns.number_or("sharp", 0, 0, max_delay)},
      u_turn_{turns.number_or("u_turn", 0, 0, max_delay)},
      crossroads_{turns.number_or("crossroads", 0, 0, max_delay)},
      weight_factor_{turns.number_or("weight_factor", 1, 1, max_factor)},
      off_ramp_weight_{turns.number_or("off_ramp_weight", 0, 0, max_delay)},
      hairpin_length_{turns.number_or("hairpin_length", 0, 0, 100)},
      narrow_median_{turns.number_or("narrow_median", 0, 0, 50)} {
    turns.expect_keys({"near_side", "far_side", "sharp", "u_turn", "crossroads", "weight_factor",
                       "off_ramp_weight", "hairpin_length", "narrow_median"});
}

double TurnPenalties::seconds(const TurnShape& turn) const {
    if (turn.is_u_turn) return turn.is_at_turning_place ? u_turn_ / 2 : u_turn_;
    if (turn.road_count <= 2) return 0;
    const double square = (turn.angle < 0) == turn.drives_on_left ? near_side_ : far_side_;
    const double right_angles = std::abs(turn.angle) / 90;
    // Cubing the angle makes forks and gentle bends almost free.
    const double turning = right_angles <= 1 ? square * right_angles * right_angles * right_angles
                                             : std::lerp(square, std::max(square, sharp_), right_angles - 1);
    return turning + (turn.road_count > 3 ? crossroads_ : 0);
}

TurnPenalty TurnPenalties::penalty(const TurnShape& turn) const {
    // Rounding to tenths keeps the dataset's table of distinct turn costs small.
    const double duration = std::round(seconds(turn) * 10) / 10;
    return {duration, duration * weight_factor_};
}

}  // namespace sidestep
