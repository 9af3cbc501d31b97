#pragma once

#include <optional>
#include <vector>

#include "profiles/rules/country_rules.hpp"
#include "profiles/rules/tag_rules.hpp"
#include "profiles/tags/speed_limits.hpp"

namespace sidestep {

/// Computes the speed and weight factor of a way from its tags. Speeds are in km/h, and times in seconds.
class WayCosts {
public:
    WayCosts(const Setting& profile, const CountryRules& countries, KeyTable& keys);

    /// The highest in any country.
    double top_speed() const { return top_speeds_.highest(); }
    bool weight_is_time() const { return weight_factors_.empty() && pushing_factor_ == 1; }

    bool may_be_road(Tags tags) const { return speeds_.has_key_of(tags); }
    /// The profile's speed for this kind of way, or nothing if `[speeds]` does not list it.
    std::optional<double> default_speed(const TagSet& tags) const {
        return speeds_.minimum(tags, Direction::forward);
    }
    Speed speed(const TagSet& tags, Direction direction, TravelMode mode, double default_speed,
                const SpeedLimitReader& limits) const;
    /// The time to wait for a ferry or train, and to get on it.
    double boarding_time(const TagSet& tags, bool is_ferry_or_train) const;
    /// The `duration` tag. If the two directions differ, the longer counts.
    std::optional<double> tagged_duration(const TagSet& tags) const {
        return tagged_seconds(tags, duration_key_);
    }

private:
    std::optional<LegalRoad> legal_road(const TagSet& tags) const;
    std::optional<double> legal_default(const TagSet& tags, double speed) const;
    double top_speed_on(const TagSet& tags, std::optional<double> limit) const;
    std::optional<double> tagged_seconds(const TagSet& tags, KeyId key) const;

    const CountryRules& countries_;
    TagTable speeds_;
    TagTable speed_caps_;
    TagTable weight_factors_;
    TagTable boarding_times_;
    /// The keys whose speed is a cap that traffic reaches, such as `maxspeed:advisory`.
    std::array<KeyId, 2> advice_keys_;
    KeyId highway_key_;
    KeyId duration_key_;
    KeyId interval_key_;
    TopSpeeds top_speeds_;
    double limit_share_;
    bool limits_raise_speed_;
    double pushing_speed_;
    double pushing_factor_;
};

/// Computes the seconds lost at signals, signs and gates.
class NodeDelays {
public:
    NodeDelays(const Setting& delays, KeyTable& keys);

    double delay(const TagSet& tags, Direction direction) const;

private:
    TagTable delays_;
    std::array<KeyId, 2> facing_keys_;
};

/// Computes the cost of a turn from its angle and the size of the junction, by a profile's `[turns]`.
class TurnPenalties {
public:
    explicit TurnPenalties(const Setting& turns);

    bool weight_is_time() const { return weight_factor_ == 1; }
    TurnPenalty penalty(const TurnShape& turn) const;
    /// The weight, in seconds, of leaving a motorway or trunk road by a link.
    double off_ramp_weight() const { return off_ramp_weight_; }
    /// The length of the longest vehicle that can make a hairpin turn, or 0 if any can.
    double hairpin_length() const { return hairpin_length_; }
    /// Two turns that lie closer than this, and together lead back, count as a hairpin.
    double narrow_median() const { return narrow_median_; }

private:
    double seconds(const TurnShape& turn) const;

    double near_side_;
    double far_side_;
    double sharp_;
    double u_turn_;
    double crossroads_;
    double weight_factor_;
    double off_ramp_weight_;
    double hairpin_length_;
    double narrow_median_;
};

}  // namespace sidestep
