#include "profiles/profile.hpp"

#include <xxhash.h>

#include <filesystem>

#include "base/util/error.hpp"
#include "base/util/strings.hpp"
#include "profiles/rules/costs.hpp"
#include "profiles/rules/tag_rules.hpp"
#include "profiles/settings/metrics.hpp"
#include "profiles/settings/resolve.hpp"
#include "profiles/tags/description.hpp"
#include "profiles/tags/scan.hpp"
#include "profiles/vehicles/labeller.hpp"
#include "profiles/vehicles/time_metrics.hpp"
#include "profiles/vehicles/towing.hpp"
#include "profiles/vehicles/way_access.hpp"

namespace sidestep {
namespace {

constexpr std::array each_direction{Direction::forward, Direction::backward};

std::string read_step_mode(const Setting& mode) {
    constexpr std::array<std::string_view, 3> names{"driving", "cycling", "walking"};
    return std::string{names[mode.as_choice("mode", names)]};
}

/// Chooses the finest unit of time in which a route across a continent still fits a `Weight`.
std::uint32_t ticks_per_second_at(double top_speed) {
    return top_speed >= 50 ? 1000 : top_speed >= 12 ? 200 : 50;
}

/// Calls `read` to get attributes, first for an unknown time, then for each combination of the tags'
/// schedules.
TimedEdgeAttributes read_at_all_times(TagSet& tags, const auto& read) {
    EdgeAttributes untimed = read();
    if (tags.schedules().empty()) return {std::move(untimed)};
    std::vector<EdgeAttributes> cases;
    for (unsigned holding = 0; holding < 1U << tags.schedules().size(); ++holding) {
        tags.assume(holding);
        cases.push_back(read());
    }
    tags.assume(std::nullopt);
    return separate_by_time(std::move(untimed), tags.schedules(), std::move(cases), tags.has_dormant_ban());
}

}  // namespace

struct Profile::Compiled {
    Compiled(const Setting& settings, std::span<const Metric> declared, std::span<const Preset> presets)
        : implications{settings.table("implies"), keys},
          not_roads{settings.table("not_roads"), keys},
          classes{settings, presets, keys},
          labeller{settings, classes, presets, keys},
          loads{classes.vehicles_by_kind(), keys},
          countries{settings},
          metrics{settings, declared, presets, countries, keys},
          turning_places{settings.table("turning_places"), keys},
          own_tags{own_tags_of(settings)} {
        // A way that is read again keeps only the interned keys, and its mode of travel depends on `route`.
        keys.intern("route");
        const std::string text = settings.canonical_text();
        fingerprint = fmt::format("{:016x}", XXH3_64bits(text.data(), text.size()));
    }

    /// Adds the labels and bans of `results` to `attributes`.
    void add_access(const AccessClasses::Results& results, EdgeAttributes& attributes) const {
        const auto labels = labeller.of_access(results, attributes.bans);
        attributes.is_open = labels.has_value();
        attributes.labels = join(attributes.labels, labels.value_or(labeller.ban_on_all()));
    }

    /// The access to a way, whose kind `highway:conditional` may change.
    AccessClasses::Results evaluate_way(const TagSet& tags, Direction direction, bool has_trailer) const {
        AccessClasses::Results results = classes.evaluate(tags, Subject::way, direction, has_trailer);
        for (const ParsedClause& clause :
             tags.clauses_of(tags.find(highway_key, direction, TagForm::conditional))) {
            TagSet changed{tags, std::array{Tag{"highway", clause.value}}};
            implications.apply(changed, Subject::way);
            AccessClasses::Results then = classes.evaluate(changed, Subject::way, direction, has_trailer);
            if (!metrics[0].ways.default_speed(changed)) then.fill(AccessResult{AccessLevel::barred});
            add_conditional_results(then, clause.when, results);
        }
        return results;
    }

    /// The access to a way, or to the most open of a ferry's lines. `untimed` is its labels at an unknown
    /// time.
    WayAccess access_to_way(const TagSet& tags, Direction direction, const Labels& untimed,
                            bool has_trailer) const {
        const auto read = [&](const TagSet& own) {
            const bool is_known = &own == &tags && tags.is_time_unknown();
            WayAccess access{evaluate_way(own, direction, has_trailer),
                             is_known ? untimed : labeller.of_tags(own, Subject::way)[index(direction)]};
            loads.read(own, direction, access.load_bans);
            return access;
        };
        std::vector<WayAccess> by_line;
        for (const std::vector<Tag>& line : tags.lines()) {
            TagSet with_line{tags, line};
            implications.apply(with_line, Subject::way);
            by_line.push_back(read(with_line));
        }
        return by_line.empty() ? read(tags) : most_open_of(by_line, classes.all().size());
    }

    /// Adds the labels and bans of `results` to `attributes`. If a trailer may change a size limit,
    /// `with_trailer()` gives the results for that.
    void add_access(const TagSet& tags, Direction direction, const AccessClasses::Results& results,
                    const auto& with_trailer, EdgeAttributes& attributes) const {
        add_access(results, attributes);
        const auto may_differ = [&](const AccessClass& one) {
            return one.limits.may_depend_on_trailer(tags, direction);
        };
        if (!attributes.is_open ||
            (!tags.may_have(KeyTable::line_key) && std::ranges::none_of(classes.all(), may_differ)))
            return;
        EdgeAttributes towing;
        add_access(with_trailer(), towing);
        if (towing.is_open) join_towing_limits(towing, attributes);
    }

    void read_passages(TagSet& tags, double default_speed, WayReading& reading) const {
        implications.apply(tags, Subject::way);
        const auto by_tags = labeller.of_tags(tags, Subject::way);
        const auto default_speeds = metrics.default_speeds(tags, default_speed);
        for (const Direction direction : each_direction) {
            const TravelMode mode = reading.way.mode[index(direction)];
            const auto access_for = [&](bool has_trailer) {
                WayAccess access = access_to_way(tags, direction, by_tags[index(direction)], has_trailer);
                // A ferry's passengers are its customers, so `no_through` does not apply on board.
                if (!reading.way.is_startpoint)
                    for (AccessResult& result : access.results) result.lift(AccessLevel::no_through);
                return access;
            };
            reading.passages[index(direction)] = read_at_all_times(tags, [&] {
                const WayAccess access = access_for(false);
                const AccessClasses::Results& results = access.results;
                EdgeAttributes attributes{.labels = access.labels};
                add_access(
                    tags, direction, results, [&] { return access_for(true).results; }, attributes);
                if (!attributes.is_open) return attributes;
                attributes.bans.insert(attributes.bans.end(), access.load_bans.begin(),
                                       access.load_bans.end());
                const bool pushes = mode == TravelMode::ordinary && results.front().has(AccessLevel::pushing);
                attributes.speeds =
                    metrics.speeds(tags, direction, pushes ? TravelMode::pushing : mode, default_speeds);
                if (pushes && tags.is_time_unknown())
                    reading.way.mode[index(direction)] = TravelMode::pushing;
                return attributes;
            });
        }
    }

    KeyTable keys;
    KeyId highway_key = keys.intern("highway");
    Implications implications;
    AnyCondition not_roads;
    AccessClasses classes;
    Labeller labeller;
    LoadBanReader loads;
    CountryRules countries;
    TimeMetrics metrics;
    AnyCondition turning_places;
    std::vector<NamedTag> own_tags;
    std::string fingerprint;
};

Profile Profile::load(const std::string& name_or_path) { return {load_settings(name_or_path), name_or_path}; }

Profile Profile::parse(std::string_view text, const std::string& path) {
    return {resolve_settings(text, path), path};
}

Profile::Profile(const Setting& settings, const std::string& path) {
    settings.expect_keys(
        {"extends",       "mode",       "continue_straight", "driving_side",   "top_speed",
         "speeds",        "speed_caps", "speed_limits",      "weight_factors", "boarding_times",
         "delays",        "turns",      "pushing",           "not_roads",      "access",
         "ignore_access", "implies",    "size_limits",       "labels",         "vehicles",
         "country",       "countries",  "turning_places",    "metrics"});
    Catalog catalog{.profile = std::filesystem::path{path}.stem().string(),
                    .metrics = read_metrics(settings)};
    for (const Setting& metric : settings.table("metrics").entries()) expect_url_safe(metric, metric.key);
    compiled_ =
        std::make_shared<const Compiled>(settings, catalog.metrics, read_presets(settings, catalog.metrics));
    catalog.mode = read_step_mode(settings.require("mode"));
    catalog.continue_straight = settings.bool_or("continue_straight", true);
    catalog.labels = compiled_->labeller.labels();
    catalog.vehicles = compiled_->labeller.vehicles();
    compiled_->metrics.describe_in(catalog);
    catalog.ticks_per_second = ticks_per_second_at(catalog.metrics[0].top_speed);
    flags_ = {std::move(catalog), compiled_->labeller.flags_used()};
}

const std::string& Profile::fingerprint() const { return compiled_->fingerprint; }

std::optional<WayReading> Profile::read_way(Tags tags, UnreadTags& unread,
                                            const std::optional<Territory>& territory) const {
    const Compiled& rules = *compiled_;
    const WayCosts& ways = rules.metrics[0].ways;
    if (!ways.may_be_road(tags)) return std::nullopt;
    const Territory place = territory.value_or(Territory{});
    TagSet known{rules.keys, tags, unread, place, map_date_};
    const auto default_speed = ways.default_speed(known);
    const bool is_road = default_speed && !rules.not_roads.holds(known, Subject::way, Direction::forward);
    if (!is_road && !known.has_used_territory()) return std::nullopt;

    WayReading reading;
    describe_way(tags, reading);
    if (is_road) rules.read_passages(known, *default_speed, reading);
    const bool may_differ = !territory && known.has_used_territory();
    if (!may_differ && std::ranges::none_of(reading.passages, &EdgeAttributes::is_open)) return std::nullopt;
    for (std::size_t metric = 0; metric < rules.metrics.size(); ++metric)
        reading.boarding_times[metric] =
            static_cast<float>(rules.metrics[metric].ways.boarding_time(known, !reading.way.is_startpoint));
    if (!reading.way.is_startpoint) reading.duration = ways.tagged_duration(known);
    const auto needs_flags = [](const TimedEdgeAttributes& attributes) {
        return !attributes.bans.empty() || attributes.timing;
    };
    if (may_differ || std::ranges::any_of(reading.passages, needs_flags))
        reading.tags_to_read_again = known.packed();
    return reading;
}

std::optional<NodeReading> Profile::read_node(Tags tags, UnreadTags& unread,
                                              const Territory& territory) const {
    const Compiled& rules = *compiled_;
    TagSet known{rules.keys, tags, unread, territory, map_date_};
    if (known.empty()) return std::nullopt;
    rules.implications.apply(known, Subject::node);

    NodeReading reading;
    const auto untimed = rules.labeller.of_tags(known, Subject::node);
    for (const Direction direction : each_direction) {
        reading.passages[index(direction)] = read_at_all_times(known, [&] {
            const auto by_tags =
                known.is_time_unknown() ? untimed : rules.labeller.of_tags(known, Subject::node);
            EdgeAttributes attributes{.labels = by_tags[index(direction)]};
            const auto results_for = [&](bool has_trailer) {
                return rules.classes.evaluate(known, Subject::node, direction, has_trailer);
            };
            rules.add_access(
                known, direction, results_for(false), [&] { return results_for(true); }, attributes);
            rules.loads.read(known, direction, attributes.bans);
            return attributes;
        });
        for (std::size_t metric = 0; metric < rules.metrics.size(); ++metric)
            reading.delays[index(direction)][metric] =
                static_cast<float>(rules.metrics[metric].nodes.delay(known, direction));
    }
    reading.is_turning_place = rules.turning_places.holds(known, Subject::node, Direction::forward);
    return reading == NodeReading{} ? std::nullopt : std::optional{reading};
}

std::vector<RestrictionReading> Profile::read_restriction(Tags tags, UnreadTags& unread) const {
    const Territory anywhere;
    TagSet known{compiled_->keys, tags, unread, anywhere, map_date_};
    std::vector<RestrictionReading> readings;
    for (const bool is_only : {false, true}) {
        TimedEdgeAttributes found = read_at_all_times(known, [&] {
            AccessClasses::Results results;
            std::ranges::transform(compiled_->classes.all(), results.begin(),
                                   [&](const AccessClass& access_class) {
                                       const TurnBans bans = access_class.restrictions.read(known);
                                       return is_only ? bans.others : bans.named;
                                   });
            EdgeAttributes attributes;
            compiled_->add_access(results, attributes);
            return attributes;
        });
        if (found.labels != Labels{} || !found.bans.empty() || found.timing)
            readings.push_back({std::move(found), is_only});
    }
    return readings;
}

TurnPenalty Profile::turn_penalty(const TurnShape& turn, std::size_t metric) const {
    return compiled_->metrics[metric].turns.penalty(turn);
}

double Profile::off_ramp_weight(std::size_t metric) const {
    const TimeMetric& costs = compiled_->metrics[metric];
    return costs.weight_is_time() ? 0 : costs.turns.off_ramp_weight();
}

ScopedBans Profile::hairpin_bans() const {
    const double length = compiled_->metrics[0].turns.hairpin_length();
    if (length == 0) return {};
    return {{Trait::long_wheelbase, ~std::uint64_t{0}, true, Dimension::length, length}};
}

double Profile::narrow_median() const {
    return hairpin_bans().empty() ? 0 : compiled_->metrics[0].turns.narrow_median();
}

const std::vector<NamedTag>& Profile::own_tags() const { return compiled_->own_tags; }

const CountryRules& Profile::countries() const { return compiled_->countries; }

}  // namespace sidestep
