#pragma once

#include <optional>
#include <vector>

#include "profiles/rules/country_rules.hpp"
#include "profiles/rules/tag_rules.hpp"

namespace sidestep {

/// Computes the speed and weight factor of a way from its tags. Speeds are in km/h, and times in seconds.
class WayCosts {
public:
    /// `modes` and `size` select the speed limits that apply, such as `maxspeed:hgv` and `60 @ weight>7.5`.
    WayCosts(const Setting& profile, const Modes& modes, const Size& size, const CountryRules& countries,
             KeyTable& keys);

    double top_speed() const { return top_speed_; }
    bool weight_is_time() const { return weight_factors_.empty() && pushing_factor_ == 1; }

    bool may_be_road(Tags tags) const { return speeds_.has_key_of(tags); }
    /// The profile's speed for this kind of way, or nothing if `[speeds]` does not list it.
    std::optional<double> default_speed(const TagSet& tags) const {
        return speeds_.minimum(tags, Direction::forward);
    }
    Speed speed(const TagSet& tags, Direction direction, TravelMode mode, double default_speed) const;
    double boarding_time(const TagSet& tags) const { return boarding_times_.sum(tags, Direction::forward); }
    /// The `duration` tag. If the two directions differ, the longer counts.
    std::optional<double> tagged_duration(const TagSet& tags) const;

private:
    std::optional<double> speed_limit(const TagSet& tags, Direction direction) const;
    std::optional<double> conditional_limit(const TagSet& tags, KeyId key, Direction direction) const;
    std::optional<double> legal_default(const TagSet& tags, double speed) const;

    const CountryRules& countries_;
    Filter fits_;
    TagTable speeds_;
    TagTable speed_caps_;
    TagTable weight_factors_;
    TagTable boarding_times_;
    std::vector<KeyId> limit_keys_;
    /// Keys such as `maxspeed:type`. They hold a legal default, or just as often the mapper's source, so
    /// unreadable values are not reported.
    std::vector<KeyId> legal_default_keys_;
    /// The keys whose speed is a cap that traffic reaches, such as `maxspeed:advisory`.
    std::array<KeyId, 2> advice_keys_;
    KeyId highway_key_;
    KeyId duration_key_;
    double top_speed_;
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
};

}  // namespace sidestep
