#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/geo/coordinate.hpp"
#include "dataset/graph/exemption.hpp"
#include "dataset/graph/labels.hpp"
#include "dataset/graph/metric.hpp"
#include "dataset/graph/road.hpp"
#include "dataset/graph/scoped_ban.hpp"

namespace sidestep {

/// The most labels in a dataset, the names of its zones included.
inline constexpr std::size_t max_labels = 1024;

/// A set of a catalog's labels, by position in `Catalog::labels`.
using LabelChoice = std::bitset<max_labels>;

/// A label's name in requests, and its description for `/info`.
struct LabelName {
    std::string name;
    std::string description;
    /// Whether a route may begin or end on this label although the vehicle avoids it by default.
    bool open_at_ends = false;
    /// The exemption that a route needs to begin or end on this label.
    Exemption exemption = Exemption::other;
    /// Whether it marks the roads that access tags close to some vehicles, as `no_trucks` does.
    bool is_access_ban = false;
};

/// The values of the option `snapping`. Datasets store the numbers.
enum class Snapping : std::uint8_t { usual, any, reachable };

/// The side of the road on which a stop must lie, as in OSRM's `approaches`.
enum class Approach : std::uint8_t { unrestricted, curb, opposite };

/// The most presets in a dataset: one for each bit of `ScopedBan::vehicles`.
inline constexpr std::size_t max_vehicles = 64;

inline constexpr double default_discourage_factor = 5;
inline constexpr double max_discourage_factor = 1'000;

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
    Load load;
    Snapping snapping = Snapping::usual;
    /// The labels that are discouraged by default, by position in `Catalog::labels`, with their weight
    /// factors.
    std::map<std::size_t, double> discourages;
    /// Never a variant.
    MetricChoice metric;
    /// Without and with a trailer: the variant of `metric.speeds` that has its speed limits, or 0 if that
    /// metric has them itself.
    std::array<std::size_t, 2> variants{};

    Flags flags_of(const LabelChoice& labels) const;
    /// `choice` under this vehicle's own speed limits, if it has this vehicle's speeds.
    MetricChoice under_own_limits(MetricChoice choice, bool has_trailer) const;
};

/// A kind of data that a dataset from an older format may lack. Only extracting the map again supplies it.
enum class Gap : std::uint8_t {
    trailer_bans,
    hazmat_bans,
    times,
    way_ids,
    speed_limits,
    names,
    metric_names
};

/// What a dataset with this gap lacks, and the cure, such as "has no way ids. Extract its map again".
std::string describe(Gap gap);

/// A dataset's metadata: the labels, vehicles and units needed to read a request and write a reply.
struct Catalog {
    std::string profile;
    /// The `mode` of a step that is not on a ferry or train: "driving", "cycling" or "walking".
    std::string mode = "driving";
    /// Whether a route keeps its direction at a waypoint unless the request says otherwise.
    bool continue_straight = true;
    /// The unit of `Weight` and `Duration`. Slow profiles use a coarser one, to span a continent.
    std::uint32_t ticks_per_second = 1000;
    /// The time metrics, their variants, and then any that minimises distance.
    std::vector<Metric> metrics{Metric{}};
    std::vector<LabelName> labels;
    std::vector<Vehicle> vehicles;
    std::vector<FlaggedBan> scoped_bans;
    /// The flag of every road that crosses a border, so that a path without it stays in one country. Empty if
    /// the dataset has no such flag.
    Flags border_flag;
    /// The flags that mark what holds only at some times. Every road and turn with a timetable has one.
    Flags timed_flags;
    /// The flag in `timed_flags` for a timed speed, or a ban that binds only with a time. It bans nothing.
    Flags timed_speed_flag;
    /// The texts of the `Schedule`s that timetables refer to.
    std::vector<std::string> conditions;

    Box bounds;
    /// How many of the map's turn restrictions apply, or 0 if that is unknown.
    std::uint64_t restriction_count = 0;
    /// The map's file name, without its folder.
    std::string map_name;
    /// The map's own timestamp in ISO 8601, or empty.
    std::string map_timestamp;
    /// Changes whenever the map, the profile, the zones or the extractor does.
    std::string source_fingerprint;
    std::set<Gap> gaps;

    double to_seconds(double ticks) const noexcept { return ticks / ticks_per_second; }
    /// The `weight` of a reply: seconds, or metres for a metric that minimises distance.
    double to_reply_weight(std::size_t metric, double weight) const noexcept {
        return metrics[metric].minimises_distance ? to_metres(weight) : to_seconds(weight);
    }
    /// The flags of the scoped bans for which `is_wanted(ban)` holds.
    Flags flags_of_bans(const auto& is_wanted) const {
        Flags flags;
        for (const FlaggedBan& scoped : scoped_bans)
            if (is_wanted(scoped.ban)) flags.add(scoped.flag);
        return flags;
    }
    /// With the variants, and without them.
    std::size_t time_metric_count() const;
    std::size_t base_metric_count() const;
    /// The metric whose hierarchy `metric` uses: itself, unless it is a variant.
    std::size_t base_of(std::size_t metric) const {
        return metrics[metric].is_variant ? metrics[metric].base : metric;
    }
    MetricChoice base_of(MetricChoice choice) const {
        return {base_of(choice.metric), base_of(choice.speeds)};
    }
    /// The names of the metrics, each once.
    std::vector<std::string_view> metric_names() const;
    std::vector<std::size_t> default_metrics() const;
    std::optional<std::size_t> find_metric(std::string_view name) const;
    std::optional<std::size_t> find_label(std::string_view name) const;
    /// Finds a vehicle by name or alias.
    std::optional<std::size_t> find_vehicle(std::string_view name) const;

    std::string to_json() const;
    /// Throws `Error` for text that `to_json` cannot have written.
    static Catalog from_json(std::string_view text);
};

/// A label's name as requests spell it: "Zürich Altstadt" is `zurich_altstadt`.
std::string label_name_of(std::string_view typed);

/// A step's `mode`, as OSRM spells it.
inline std::string_view mode_name(const Catalog& catalog, TravelMode mode) {
    const std::array<std::string_view, 4> names{catalog.mode, "ferry", "train", "pushing bike"};
    return names[index(mode)];
}

}  // namespace sidestep
