#pragma once

#include <doctest/doctest.h>

#include <string>
#include <string_view>
#include <vector>

#include "base/util/error.hpp"
#include "base/util/strings.hpp"
#include "dataset/graph/rules.hpp"
#include "profiles/profile.hpp"
#include "profiles/tags/scan.hpp"

namespace sidestep {

/// From "key=value & key=value". The tags view `text`.
inline std::vector<Tag> tags_from(std::string_view text) {
    std::vector<Tag> tags;
    while (!text.empty()) {
        std::string_view tag = take_item(text, "&");
        const std::string_view key = take_item(tag, "=");
        tags.emplace_back(key, tag);
    }
    return tags;
}

/// Asks a profile where one request may go. An answer has a mark for forwards and one for backwards:
/// `+` open, `e` at a route's ends only, `-` closed.
class Probe {
public:
    Probe(const Profile& profile, std::string_view vehicle)
        : profile_{profile}, vehicle_{profile.catalog().find_vehicle(vehicle).value()} {
        size_ = profile.catalog().vehicles[vehicle_].size;
        load_ = profile.catalog().vehicles[vehicle_].load;
    }

    Probe avoiding(std::string_view label) const { return with(&Probe::avoid_, label); }
    Probe allowing(std::string_view label) const { return with(&Probe::allow_, label); }
    Probe sized(Dimension dimension, double value) const {
        Probe probe = *this;
        probe.size_[dimension] = value;
        return probe;
    }

    Probe carrying(std::string_view hazmat) const {
        Probe probe = *this;
        probe.load_.hazmat = Hazmat::parse(hazmat).value();
        return probe;
    }
    Probe towing(bool has_trailer) const {
        Probe probe = *this;
        probe.load_.has_trailer = has_trailer;
        return probe;
    }
    Probe in(std::string_view country, bool drives_on_left = false) const {
        Probe probe = *this;
        probe.territory_ = {parse_country(country).value(), drives_on_left};
        return probe;
    }

    /// A residential street, unless the tags say what it is.
    std::optional<WayReading> read(std::string_view text) const {
        std::vector<Tag> tags = tags_from(text);
        if (std::ranges::none_of(tags, [](Tag tag) {
                return text::is_one_of(tag.first, {"highway", "route", "man_made"});
            }))
            tags.emplace_back("highway", "residential");
        UnreadTags unread;
        return profile_.read_way(tags, unread, territory_);
    }

    TimedEdgeAttributes forwards(std::string_view text) const { return read(text).value().passages[0]; }
    /// In km/h, forwards, under the vehicle's own metric.
    double speed(std::string_view text) const { return speed_and_limit(text).kmh; }
    Speed speed_and_limit(std::string_view text, Direction direction = Direction::forward) const {
        const Vehicle& vehicle = profile_.catalog().vehicles[vehicle_];
        return read(text).value().passages[index(direction)].speeds.under(
            vehicle.under_own_limits(vehicle.metric, load_.has_trailer).speeds, profile_.catalog());
    }

    std::string way(std::string_view text) const {
        std::string marks;
        for (const TimedEdgeAttributes& passage : read(text).value_or(WayReading{}).passages)
            marks += mark(passage);
        return marks;
    }

    std::string node(std::string_view text) const {
        UnreadTags unread;
        const NodeReading reading =
            profile_.read_node(tags_from(text), unread, territory_).value_or(NodeReading{});
        return {mark(reading.passages[0]), mark(reading.passages[1])};
    }

    /// The marks are for the turn that the relation names, and for any other.
    std::string turn(std::string_view text) const {
        UnreadTags unread;
        std::string marks = "++";
        for (const RestrictionReading& reading : profile_.read_restriction(tags_from(text), unread))
            marks[reading.is_only ? 1 : 0] = mark(reading);
        return marks;
    }

private:
    Probe with(LabelChoice Probe::*choice, std::string_view label) const {
        Probe probe = *this;
        (probe.*choice)[profile_.catalog().find_label(label).value()] = true;
        return probe;
    }

    char mark(const TimedEdgeAttributes& attributes) const {
        if (!attributes.is_open) return '-';
        Profile flagging = profile_;
        const Labels labels = flagging.flags().labels_for(attributes);
        const Rules rules{flagging.catalog(), vehicle_, avoid_, allow_, size_, load_};
        return rules.through.permits(labels) ? '+' : rules.ends.permits(labels) ? 'e' : '-';
    }

    Profile profile_;
    std::size_t vehicle_;
    LabelChoice avoid_;
    LabelChoice allow_;
    Size size_;
    Load load_;
    Territory territory_;
};

/// The vehicles of the `car` profile.
struct MotorVehicles {
    Profile profile = Profile::load("car");
    Probe car{profile, "driving"};
    Probe taxi{profile, "taxi"};
    Probe bus{profile, "bus"};
    Probe van{profile, "delivery"};
    Probe truck{profile, "truck"};
    Probe ambulance{profile, "emergency"};
};

}  // namespace sidestep
