#pragma once

#include <bitset>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/geo/coordinate.hpp"
#include "core/graph/labels.hpp"
#include "core/graph/road.hpp"

namespace sidestep {

/// A set of a catalog's labels, by position in `Catalog::labels`.
using LabelChoice = std::bitset<Flags::capacity>;

/// A label's name in requests, and its description for `/info`.
struct LabelName {
    std::string name;
    std::string description;
    /// Whether a route may begin or end on this label although the vehicle avoids it by default.
    bool open_at_ends = false;
};

/// A vehicle preset, which a request names in its URL.
struct Vehicle {
    std::string name;
    std::vector<std::string> aliases;
    /// For each of the catalog's labels, the flags that mean it for this vehicle: a road can be tolled for
    /// trucks alone.
    std::vector<Flags> label_flags;
    /// The labels that are avoided unless the request allows them.
    LabelChoice avoids;
    /// The flags that no request can allow: one-ways, turn bans and solid barriers that bind only some
    /// vehicles.
    Flags banned;
    Size size;

    Flags flags_of(const LabelChoice& labels) const;
};

/// A dataset's metadata: the labels, vehicles and units needed to read a request and write a reply.
struct Catalog {
    std::string profile;
    /// The `mode` of a step that is not on a ferry or train: "driving", "cycling" or "walking".
    std::string mode = "driving";
    /// "duration" where weight is time alone, else "routability".
    std::string weight_name = "routability";
    /// Whether a route keeps its direction at a waypoint unless the request says otherwise.
    bool continue_straight = true;
    /// The unit of `Weight` and `Duration`. Slow profiles use a coarser one, to span a continent.
    std::uint32_t ticks_per_second = 1000;
    std::vector<LabelName> labels;
    std::vector<Vehicle> vehicles;

    Box bounds;
    /// The map's file name, without its folder.
    std::string map_name;
    /// The map's own timestamp in ISO 8601, or empty.
    std::string map_timestamp;
    /// Changes whenever the map, the profile, the zones or the extractor does.
    std::string source_fingerprint;

    double to_seconds(double ticks) const noexcept { return ticks / ticks_per_second; }
    std::optional<std::size_t> find_label(std::string_view name) const;
    /// Finds a vehicle by name or alias.
    std::optional<std::size_t> find_vehicle(std::string_view name) const;

    std::string to_json() const;
    /// Throws `Error` for text that `to_json` cannot have written.
    static Catalog from_json(std::string_view text);
};

/// A step's `mode`, as OSRM spells it.
inline std::string_view mode_name(const Catalog& catalog, TravelMode mode) {
    const std::array<std::string_view, 4> names{catalog.mode, "ferry", "train", "pushing bike"};
    return names[index(mode)];
}

/// A vehicle preset with a request's changes applied, and the two filters that result.
struct Rules {
    /// `avoid` bans labels everywhere. `allow` lifts the preset's default bans, but not those in `avoid`.
    Rules(const Catalog& catalog, std::size_t vehicle_number, const LabelChoice& avoid,
          const LabelChoice& allow, const Size& vehicle_size);
    /// The rules of the unchanged preset.
    Rules(const Catalog& catalog, std::size_t vehicle_number)
        : Rules{catalog, vehicle_number, {}, {}, catalog.vehicles[vehicle_number].size} {}

    std::size_t vehicle;
    LabelChoice avoided;
    LabelChoice allowed;
    Size size;
    /// Permits the roads and turns that a route may drive through.
    Filter through;
    /// Permits those that a route may begin and end on: all of `through`, and labels that are `open_at_ends`.
    Filter ends;
};

}  // namespace sidestep
