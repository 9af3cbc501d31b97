#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "dataset/graph/catalog.hpp"
#include "profiles/rules/country_rules.hpp"
#include "profiles/settings/own_tags.hpp"
#include "profiles/tags/readings.hpp"
#include "profiles/vehicles/map_flags.hpp"

namespace sidestep {

/// Interprets OSM tags for one mode of travel. It is cheap to copy, and its const methods are thread-safe.
class Profile {
public:
    /// Loads a built-in profile by name, or a TOML file by path. A mistake throws `Error` with its file and
    /// line.
    static Profile load(const std::string& name_or_path);
    /// Parses TOML text. `path` names it in messages, and a relative `extends` starts from its folder.
    static Profile parse(std::string_view text, const std::string& path = "profile.toml");

    /// A hash of all settings, inherited ones included. Comments and layout do not affect it.
    const std::string& fingerprint() const;
    /// The dataset's catalog, without the fields that describe the map, and with every variant that a map
    /// could need.
    const Catalog& catalog() const { return flags_.catalog(); }
    MapFlags& flags() { return flags_; }
    Labels border_labels() { return flags_.border_labels(!countries().has_border_groups()); }
    /// Sets the day on which the map was made. A condition that ended before it binds no request without a
    /// time.
    void set_map_date(std::chrono::local_days date) { map_date_ = date; }

    /// Reads a way's tags, or returns nothing if no vehicle may use it. Ways that are not roads are rejected
    /// quickly. Without a `territory`, the result may be provisional: see `WayReading::tags_to_read_again`.
    std::optional<WayReading> read_way(Tags tags, UnreadTags& unread,
                                       const std::optional<Territory>& territory = {}) const;
    /// Reads a node's tags, or returns nothing if none of them affects routing, as for nearly every node.
    std::optional<NodeReading> read_node(Tags tags, UnreadTags& unread,
                                         const Territory& territory = {}) const;
    /// Reads a relation's tags. The result is empty unless it is a turn restriction that applies to some
    /// vehicle.
    std::vector<RestrictionReading> read_restriction(Tags tags, UnreadTags& unread) const;

    TurnPenalty turn_penalty(const TurnShape& turn, std::size_t metric = 0) const;
    /// The weight, in seconds, of leaving a motorway or trunk road by a link.
    double off_ramp_weight(std::size_t metric) const;
    /// The ban that keeps long vehicles from hairpin turns, if the profile has one.
    ScopedBans hairpin_bans() const;
    /// The metres within which two turns that together lead back count as a hairpin.
    double narrow_median() const;
    const CountryRules& countries() const;
    /// The tags that this profile names and no built-in profile has. See `own_tags_of`.
    const std::vector<NamedTag>& own_tags() const;

private:
    struct Compiled;
    Profile(const Setting& settings, const std::string& path);

    std::shared_ptr<const Compiled> compiled_;
    MapFlags flags_;
    std::chrono::local_days map_date_{};
};

}  // namespace sidestep
