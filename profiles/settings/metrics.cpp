#include "profiles/settings/metrics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "profiles/settings/resolve.hpp"
#include "profiles/settings/setting.hpp"

namespace sidestep {
namespace {

/// The settings that a metric can override. The first four hold speeds, and the rest costs.
constexpr std::array<std::string_view, 8> metric_tables{"top_speed",    "speeds",         "speed_caps",
                                                        "speed_limits", "weight_factors", "boarding_times",
                                                        "delays",       "turns"};

/// Which number wins where a user's file and a metric both set one: the metric's, the lower or the higher.
enum class Conflict : std::uint8_t { metric, lower, higher };

void lay_over(Setting& base, const Setting& change, Conflict conflict) {
    const auto old = std::ranges::find(base.children, change.key, &Setting::key);
    if (old == base.children.end()) {
        if (!change.is_table()) {
            if (!change.is_false()) base.children.push_back(change);
            return;
        }
        base.children.push_back({change.key, change.place});
        return lay_over(base, change, conflict);
    }
    if (change.is_table() && old->is_table()) {
        for (const Setting& entry : change.children) lay_over(*old, entry, conflict);
        return;
    }
    const double* own = old->is_built_in() ? nullptr : std::get_if<double>(&old->value);
    if (own != nullptr && change.is_table() && conflict == Conflict::lower) {
        // One top speed for all countries caps each country's.
        const double cap = *own;
        *old = change;
        for (Setting& entry : old->children)
            if (double* speed = std::get_if<double>(&entry.value)) *speed = std::min(*speed, cap);
        return;
    }
    const double* other = std::get_if<double>(&change.value);
    if (own != nullptr && conflict != Conflict::metric &&
        (other == nullptr || (*own < *other) == (conflict == Conflict::lower)))
        return;
    if (change.is_false() && !std::holds_alternative<bool>(old->value))
        base.children.erase(old);
    else
        *old = change;
}

Metric read_metric(const Setting& entry) {
    constexpr std::array<std::string_view, 2> goals{"time", "distance"};
    const Setting* goal = entry.find("minimise");
    Metric metric{.name = entry.key,
                  .minimises_distance = goal != nullptr && goal->as_choice("goal", goals) == 1,
                  .is_default = entry.bool_or("default", true)};
    std::vector<std::string_view> known{"minimise", "default", "like"};
    known.insert(known.end(), metric_tables.begin(), metric_tables.end());
    entry.expect_keys(known);
    for (const Setting& child : entry.entries())
        if (metric.minimises_distance && child.key != "minimise" && child.key != "default")
            child.fail("a metric that minimises distance has no speeds of its own");
    return metric;
}

}  // namespace

std::vector<Metric> read_metrics(const Setting& profile) {
    const Setting& table = profile.table("metrics");
    if (table.entries().empty())
        return {{}, {.name = "shortest", .minimises_distance = true, .is_default = false}};
    std::vector<Metric> metrics;
    std::optional<Metric> by_distance;
    for (const Setting& entry : table.entries()) {
        const Metric metric = read_metric(entry);
        if (metric.minimises_distance ? by_distance.has_value() : metrics.size() == max_time_metrics)
            entry.fail(fmt::format("a profile holds at most {} metrics on time, and one on distance",
                                   max_time_metrics));
        (metric.minimises_distance ? by_distance.emplace() : metrics.emplace_back()) = metric;
    }
    if (metrics.empty()) table.fail("a profile needs a metric on time, such as [metrics.fastest]");
    if (by_distance) metrics.push_back(*by_distance);
    if (std::ranges::none_of(metrics, &Metric::is_default))
        table.fail("one metric must be prepared by default");
    return metrics;
}

Setting settings_of_metric(const Setting& profile, const Metric& metric) {
    Setting settings = profile;
    const Setting& own = profile.table("metrics").table(metric.name);
    const Setting* like = own.find("like");
    Setting model;
    if (like != nullptr) {
        const std::string_view name =
            builtin_profile_names()[like->as_choice("profile", builtin_profile_names())];
        model = parse_toml(builtin_profile_text(name), fmt::format("{}{}", Setting::built_in_prefix, name));
    }
    for (std::size_t table = 0; table < metric_tables.size(); ++table) {
        // A metric that is `like` a built-in profile keeps the user's lower speeds and higher costs.
        if (const Setting* change = model.find(metric_tables[table]))
            lay_over(settings, *change, table < 4 ? Conflict::lower : Conflict::higher);
        if (const Setting* change = own.find(metric_tables[table]))
            lay_over(settings, *change, Conflict::metric);
    }
    return settings;
}

}  // namespace sidestep
