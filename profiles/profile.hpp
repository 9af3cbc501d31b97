#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/graph/catalog.hpp"
#include "profiles/settings/builtin.hpp"
#include "profiles/tags/readings.hpp"

namespace sidestep {

/// What tags mean for one way of travel. Cheap to copy; const methods are safe from any thread.
class Profile {
public:
    /// From a built-in name or the path of a TOML file. A mistake throws `Error` with its file and line.
    static Profile load(const std::string& name_or_path);
    /// From TOML text. `path` names it in messages, and a relative `extends` starts from its folder.
    static Profile parse(std::string_view text, const std::string& path = "profile.toml");

    /// Changes with any setting, in the file or in one that it extends, and not with comments or layout.
    const std::string& fingerprint() const;
    /// All but what describes the map.
    const Catalog& catalog() const { return catalog_; }
    /// Makes a label that no tag sets, or finds the one of that name, and returns what to join to a road
    /// that has it. Throws `Error` for a name that no request could spell, or when there is no room.
    Labels add_label(std::string_view name, std::string_view description = {});

    /// Nothing for a way that no vehicle may travel; quick for one that is no road at all.
    std::optional<WayReading> read_way(Tags tags, UnreadTags& unread) const;
    /// Nothing where no tag matters, as for nearly every node.
    std::optional<NodeReading> read_node(Tags tags, UnreadTags& unread) const;
    /// Empty for a relation that is no turn restriction, or that binds none of the vehicles.
    std::vector<RestrictionReading> read_restriction(Tags tags, UnreadTags& unread) const;

    TurnPenalty turn_penalty(const TurnShape& turn) const;
    /// The side of the road at a place, for ways whose tags do not say.
    bool drives_on_left(Coordinate place) const;

private:
    struct Compiled;
    Profile(const Setting& settings, const std::string& path);

    std::shared_ptr<const Compiled> compiled_;
    Catalog catalog_;
    std::size_t flags_used_;
};

}  // namespace sidestep
