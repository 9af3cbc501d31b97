#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/graph/catalog.hpp"
#include "profiles/rules/country_rules.hpp"
#include "profiles/settings/own_tags.hpp"
#include "profiles/tags/readings.hpp"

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
    /// The dataset's catalog, without the fields that describe the map.
    const Catalog& catalog() const { return catalog_; }
    /// Adds a label that no tag sets, or finds the one of that name, and returns the flags for a road that
    /// has it. Throws `Error` if the name cannot go into a URL, or if no flag is left.
    Labels add_label(std::string_view name, std::string_view description = {});
    /// The labels of a road across a border. The first call adds the label `border`, if a flag is left for
    /// it.
    Labels border_labels();
    bool has_free_flag() const { return flags_used_ < Flags::capacity; }
    /// The labels for a road or turn with `bans`. A new ban takes a flag. Once none is left, a size limit
    /// binds every vehicle, and a ban on a load clears `Catalog::has_load_bans`.
    Labels labels_for(std::span<const ScopedBan> bans);
    bool has_run_out_of_flags() const { return has_run_out_of_flags_; }

    /// Reads a way's tags, or returns nothing if no vehicle may use it. Ways that are not roads are rejected
    /// quickly. Without a territory, see `WayReading::tags_to_read_again`.
    std::optional<WayReading> read_way(Tags tags, UnreadTags& unread,
                                       const std::optional<Territory>& territory = {}) const;
    /// Reads a node's tags, or returns nothing if none of them affects routing, as for nearly every node.
    std::optional<NodeReading> read_node(Tags tags, UnreadTags& unread,
                                         const Territory& territory = {}) const;
    /// Reads a relation's tags. The result is empty unless it is a turn restriction that applies to some
    /// vehicle.
    std::vector<RestrictionReading> read_restriction(Tags tags, UnreadTags& unread) const;

    TurnPenalty turn_penalty(const TurnShape& turn) const;
    /// The weight, in seconds, of leaving a motorway or trunk road by a link.
    double off_ramp_weight() const;
    /// The ban that keeps long vehicles from hairpin turns, if the profile has one.
    ScopedBans hairpin_bans() const;
    const CountryRules& countries() const;
    /// See `own_tags_of`.
    const std::vector<NamedTag>& own_tags() const;

private:
    struct Compiled;
    Profile(const Setting& settings, const std::string& path);

    std::shared_ptr<const Compiled> compiled_;
    Catalog catalog_;
    std::size_t flags_used_;
    bool has_run_out_of_flags_ = false;
};

}  // namespace sidestep
