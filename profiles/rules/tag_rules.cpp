#include "profiles/rules/tag_rules.hpp"

#include <fmt/format.h>

#include "base/util/strings.hpp"
#include "profiles/tags/conditional.hpp"
#include "profiles/tags/scan.hpp"

namespace sidestep {
namespace {

std::string tag_value_of(const Setting& item) {
    if (const auto* number = std::get_if<double>(&item.value)) return fmt::to_string(*number);
    if (const auto* truth = std::get_if<bool>(&item.value))
        item.fail(fmt::format(R"(a tag's value is text; did you mean {} = "{}"?)", item.key,
                              *truth ? "yes" : "no"));
    return item.as_text();
}

bool matches_any(const std::vector<ValuePattern>& patterns, std::string_view item) {
    return std::ranges::any_of(patterns, [&](const ValuePattern& pattern) { return pattern.matches(item); });
}

/// Whether a value such as that of `toll=snowmobile` names vehicles other than those of `modes`.
bool names_other_mode(std::string_view item, const Modes& modes) {
    return !modes.names.empty() && !modes.has(item) &&
           text::is_one_of(item, {"snowmobile", "hgv", "goods", "bus", "psv", "taxi", "coach", "tourist_bus",
                                  "motorcycle", "moped", "bicycle", "foot", "atv"});
}

}  // namespace

ValuePattern::ValuePattern(std::string_view text, const Setting& origin) {
    text = without_blanks(text);
    if (text.empty()) origin.fail(R"(a value is empty; "*" stands for any)");
    if (text.find(';') != std::string_view::npos)
        origin.fail(R"(a value has a semicolon; give several as a list, such as ["a", "b"])");
    if (text.starts_with('<') || text.starts_with('>')) {
        kind_ = text.starts_with('<') ? Kind::below : Kind::above;
        text = without_blanks(text.substr(1));
        const auto bound = take_number(text);
        if (!bound || !text.empty()) origin.fail(R"(< and > take a plain number, as in "<3.5")");
        bound_ = *bound;
    } else if (text.ends_with('*')) {
        kind_ = Kind::prefix;
        text.remove_suffix(1);
    }
    text_ = text;
}

bool ValuePattern::matches(std::string_view item) const {
    if (kind_ == Kind::exact) return text::iequals(item, text_);
    if (kind_ == Kind::prefix) return take_prefix(item, text_);
    const auto number = take_number(item);
    return number && (kind_ == Kind::below ? *number < bound_ : *number > bound_);
}

TagCondition::TagCondition(const Setting& rule, KeyTable& keys, const Modes& modes) {
    for (const Subject subject : {Subject::way, Subject::node}) {
        const Setting* condition = rule.find(subject == Subject::way ? "ways" : "nodes");
        if (condition == nullptr) continue;
        for (const Setting& alternative : condition->items()) {
            std::vector<Test> tests;
            for (const Setting& entry : alternative.entries())
                tests.push_back(compile_test(entry, keys, modes));
            if (tests.empty()) alternative.fail(R"(a condition needs a tag, as in { bridge = "yes" })");
            // The country is tested last, so that few objects turn out to depend on it.
            const auto on_tags = [](const Test& test) { return test.keys.back() != KeyTable::country_key; };
            std::stable_partition(tests.begin(), tests.end(), on_tags);
            KeyFilter& needed = needed_keys_[index(subject)];
            const auto demanding = std::ranges::find_if(
                tests, [&](const Test& test) { return !test.wanted.empty() && on_tags(test); });
            if (demanding == tests.end())
                needed.add_all();
            else
                for (const KeyId key : demanding->keys) needed.add(key);
            alternatives_[index(subject)].push_back(std::move(tests));
        }
    }
}

TagCondition::Test TagCondition::compile_test(const Setting& entry, KeyTable& keys, const Modes& modes) {
    Test test{.keys = modes.variants_of(entry.key, keys),
              .modes = modes,
              .is_by_lane = entry.key.find(":lanes") != std::string::npos};
    test.keys.push_back(keys.intern(entry.key));
    if (entry.items().empty()) entry.fail(R"(a list of values is empty; "*" stands for any)");
    for (const Setting& item : entry.items()) {
        const std::string value = tag_value_of(item);
        std::string_view text = value;
        auto& patterns = take_prefix(text, "!") ? test.refused : test.wanted;
        patterns.emplace_back(text, item);
    }
    return test;
}

bool TagCondition::Test::accepts(std::string_view list) const {
    while (!list.empty()) {
        const std::string_view item = take_item(list);
        const auto is_wanted = [&](const ValuePattern& pattern) {
            return pattern.matches(item) && (pattern.is_exact() || !names_other_mode(item, modes));
        };
        if ((wanted.empty() || std::ranges::any_of(wanted, is_wanted)) && !matches_any(refused, item))
            return true;
    }
    return false;
}

bool TagCondition::Test::accepts_every_lane(std::string_view lanes) const {
    if (!is_by_lane || lanes.ends_with('|')) return false;
    while (!lanes.empty())
        if (!accepts(take_item(lanes, "|"))) return false;
    return true;
}

bool TagCondition::Test::passes(const TagSet& tags, Direction direction, bool at_any_time) const {
    for (std::size_t mode = 0; mode < keys.size(); ++mode) {
        const KeyId key = keys[mode];
        if (!tags.may_have(key)) continue;
        bool is_overridden = false;
        if (const KnownTag* tag = at_any_time ? tags.find(key, direction, TagForm::conditional) : nullptr)
            for (const ParsedClause& clause : tags.clauses_of(tag)) {
                if (accepts(clause.value)) return true;
                is_overridden = is_overridden || clause.when.is_met();
            }
        if (is_overridden && modes.is_freed_by(mode)) return false;
        const KnownTag* tag = tags.find_or_implied(key, direction);
        if (tag == nullptr) continue;
        if (accepts(tag->value()) || accepts_every_lane(tag->value())) return true;
        if (modes.is_freed_by(mode)) return false;
    }
    return wanted.empty();
}

bool TagCondition::passes_any(const TagSet& tags, Subject subject, Direction direction,
                              bool at_any_time) const {
    if (!tags.may_have_any(needed_keys_[index(subject)])) return false;
    const auto passes = [&](const Test& test) { return test.passes(tags, direction, at_any_time); };
    return std::ranges::any_of(alternatives_[index(subject)], [&](const std::vector<Test>& tests) {
        return std::ranges::all_of(tests, passes);
    });
}

AnyCondition::AnyCondition(const Setting& rules, KeyTable& keys) {
    for (const Setting& rule : rules.entries()) {
        rule.expect_keys({"ways", "nodes"});
        conditions_.emplace_back(rule, keys);
    }
}

bool AnyCondition::holds(const TagSet& tags, Subject subject, Direction direction) const {
    return std::ranges::any_of(conditions_,
                               [&](const auto& rule) { return rule.holds(tags, subject, direction); });
}

TagTable::TagTable(const Setting& tables, double min, double max, KeyTable& keys) : lanes_{{}, keys} {
    for (const Setting& table : tables.entries()) {
        if (!table.is_table())
            table.fail(fmt::format(R"("{}" must stand under its tag's key, as in [{}.highway])", table.key,
                                   tables.key));
        Column column{table.key, keys.intern(table.key)};
        if (table.key == "cycleway:left" || table.key == "cycleway:right")
            column.side_oneway = keys.intern(table.key + ":oneway");
        for (const Setting& row : table.entries())
            column.rows.emplace_back(ValuePattern{row.key, row}, row.as_number(min, max));
        std::stable_partition(column.rows.begin(), column.rows.end(),
                              [](const auto& row) { return row.first.is_exact(); });
        columns_.push_back(std::move(column));
    }
}

bool TagTable::has_key_of(Tags tags) const {
    for (const Tag& tag : tags)
        for (const Column& column : columns_)
            if (tag.first == column.key) return true;
    return false;
}

void TagTable::for_each_range(const TagSet& tags, Direction direction, auto&& visit) const {
    for (const Column& column : columns_) {
        const KnownTag* tag = tags.find_or_implied(column.id, direction);
        if (tag == nullptr) continue;
        double low = std::numeric_limits<double>::infinity();
        double high = 0;
        for (std::string_view list = tag->value(); !list.empty();) {
            const std::string_view item = take_item(list);
            const auto row =
                std::ranges::find_if(column.rows, [&](const auto& r) { return r.first.matches(item); });
            if (row == column.rows.end()) continue;
            low = std::min(low, row->second);
            high = std::max(high, row->second);
        }
        if (low <= high && (!column.side_oneway || lanes_.side_serves(tags, column.key.ends_with("left"),
                                                                      *column.side_oneway, direction)))
            visit(low, high);
    }
}

std::optional<double> TagTable::minimum(const TagSet& tags, Direction direction) const {
    std::optional<double> result;
    for_each_range(tags, direction,
                   [&](double low, double) { result = std::min(low, result.value_or(low)); });
    return result;
}

double TagTable::product(const TagSet& tags, Direction direction) const {
    double result = 1;
    for_each_range(tags, direction, [&](double, double high) { result *= high; });
    return result;
}

double TagTable::sum(const TagSet& tags, Direction direction) const {
    double result = 0;
    for_each_range(tags, direction, [&](double, double high) { result += high; });
    return result;
}

Implications::Implications(const Setting& rules, KeyTable& keys) {
    for (const Setting& rule : rules.entries()) {
        rule.expect_keys({"ways", "nodes", "tags"});
        std::vector<ImpliedTag> implied;
        for (const Setting& tag : rule.require("tags").entries()) {
            if (tag.key.ends_with(":forward") || tag.key.ends_with(":backward") ||
                tag.key.ends_with(":conditional"))
                tag.fail("an implied tag holds in both directions and at all times; drop the suffix");
            implied.push_back({keys.intern(tag.key), tag.key, tag.as_text()});
        }
        rules_.emplace_back(TagCondition{rule, keys}, std::move(implied));
    }
}

void Implications::apply(TagSet& tags, Subject subject) const {
    for (const auto& [condition, implied] : rules_)
        if (condition.holds(tags, subject, Direction::forward))
            for (const ImpliedTag& tag : implied) tags.imply(tag.id, {tag.key, tag.value});
}

}  // namespace sidestep
