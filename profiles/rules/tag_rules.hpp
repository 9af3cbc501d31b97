#pragma once

#include <optional>
#include <string>
#include <vector>

#include "profiles/settings/setting.hpp"
#include "profiles/tags/lanes.hpp"
#include "profiles/tags/tag_set.hpp"

namespace sidestep {

// The two kinds of rule that a profile has about tags: conditions, and tables of numbers by value.

/// The kind of OSM object that a rule is applied to.
enum class Subject : std::uint8_t { way, node };

/// A pattern for one tag value: `gravel`, `cobblestone*`, `*`, `<3` or `>80`.
class ValuePattern {
public:
    ValuePattern(std::string_view text, const Setting& origin);

    bool is_exact() const { return kind_ == Kind::exact; }
    bool matches(std::string_view item) const;

private:
    enum class Kind : std::uint8_t { exact, prefix, below, above };

    Kind kind_ = Kind::exact;
    std::string text_;
    double bound_ = 0;
};

/// The `ways` and `nodes` of a rule: each a table of tests that must all pass, or a list of such tables.
class TagCondition {
public:
    /// With `modes`, the most specific variant of each key is the one tested: `toll:hgv` before `toll`.
    TagCondition(const Setting& rule, KeyTable& keys, const Modes& modes = {});

    bool holds(const TagSet& tags, Subject subject, Direction direction) const {
        return passes_any(tags, subject, direction, false);
    }
    /// Whether the condition holds, or may hold by a `:conditional` tag at the time that `tags` assumes.
    bool may_hold(const TagSet& tags, Subject subject, Direction direction) const {
        return passes_any(tags, subject, direction, true);
    }

private:
    struct Test {
        std::vector<KeyId> keys;
        /// The accepted values. If there are none, an absent tag passes too.
        std::vector<ValuePattern> wanted;
        std::vector<ValuePattern> refused;

        /// Empty unless the test is for one access class.
        Modes modes;
        bool is_by_lane = false;

        bool accepts(std::string_view list) const;
        bool accepts_every_lane(std::string_view lanes) const;
        bool passes(const TagSet& tags, Direction direction, bool at_any_time) const;
    };

    static Test compile_test(const Setting& entry, KeyTable& keys, const Modes& modes);
    bool passes_any(const TagSet& tags, Subject subject, Direction direction, bool at_any_time) const;

    std::array<std::vector<std::vector<Test>>, 2> alternatives_;
    /// An object with none of these keys passes no alternative.
    std::array<KeyFilter, 2> needed_keys_;
};

/// A table of named conditions, such as `[not_roads]`, that holds where any of them does.
class AnyCondition {
public:
    AnyCondition(const Setting& rules, KeyTable& keys);

    bool holds(const TagSet& tags, Subject subject, Direction direction) const;

private:
    std::vector<TagCondition> conditions_;
};

/// Numbers by key and value, such as `[speeds.highway] primary = 65`. The keys `cycleway:left` and
/// `cycleway:right` count only in the direction that their side serves.
class TagTable {
public:
    TagTable(const Setting& tables, double min, double max, KeyTable& keys);

    bool empty() const { return columns_.empty(); }
    /// Whether any of the raw `tags` has a key of this table. It is cheaper than building a `TagSet`.
    bool has_key_of(Tags tags) const;

    /// The smallest number over all keys and all items of their lists, or nothing if no row matches.
    std::optional<double> minimum(const TagSet& tags, Direction direction) const;
    /// `product` and `sum` combine the keys' numbers. Where a value is a list, its largest number counts.
    double product(const TagSet& tags, Direction direction) const;
    double sum(const TagSet& tags, Direction direction) const;

private:
    struct Column {
        std::string key;
        KeyId id;
        /// Rows with an exact value come first, so that they win over patterns.
        std::vector<std::pair<ValuePattern, double>> rows;
        /// For a cycleway on one side of the way, its own `:oneway` key.
        std::optional<KeyId> side_oneway;
    };

    /// Calls `visit(min, max)` for each key whose value matches a row.
    void for_each_range(const TagSet& tags, Direction direction, auto&& visit) const;

    std::vector<Column> columns_;
    LaneReader lanes_;
};

/// A profile's `[implies]`: tags that other tags imply, such as `oneway=yes` on a roundabout.
class Implications {
public:
    Implications(const Setting& rules, KeyTable& keys);

    /// Applies the rules in order. Afterwards `tags` refers to strings that this object owns.
    void apply(TagSet& tags, Subject subject) const;

private:
    struct ImpliedTag {
        KeyId id;
        std::string key;
        std::string value;
    };

    std::vector<std::pair<TagCondition, std::vector<ImpliedTag>>> rules_;
};

}  // namespace sidestep
