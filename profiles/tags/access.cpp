#include "profiles/tags/access.hpp"

#include "core/util/strings.hpp"
#include "profiles/tags/scan.hpp"

namespace sidestep {
namespace {

/// Adds up the clauses of conditional tags, taking the safe reading of each.
class AccessExceptions {
public:
    explicit AccessExceptions(Restraint usual) : usual_{usual}, at_best_{usual} {}

    void add(Restraint value, const Condition& condition, bool is_own) {
        if (value > usual_) tighten(value, condition, is_own);
        if (value < usual_ && !condition.on_other && !condition.on_size()) loosen(value, condition);
    }

    Verdict verdict() const {
        Verdict all{at_best_};
        all |= bans_;
        return all |= opening_;
    }

private:
    void tighten(Restraint value, const Condition& condition, bool is_own) {
        // A limit would keep a heavy truck from the very addresses that it may serve.
        const bool spares_addresses = is_own && value < Restraint::closed && !condition.on_time();
        bans_ |= spares_addresses ? Verdict{value} : Verdict::of_ban(condition, !is_own);
    }

    void loosen(Restraint value, const Condition& condition) {
        if (condition.on_time() && usual_ != Restraint::closed) return;
        if (condition.on_purpose) value = std::max(value, Restraint::no_through);
        if (value >= at_best_) return;
        at_best_ = value;
        opening_ = Verdict{condition.on_hours   ? Restraint::part_time_access
                           : condition.on_dates ? Restraint::seasonal
                                                : Restraint::open};
    }

    Restraint usual_;
    Restraint at_best_;
    Verdict opening_;
    Verdict bans_;
};

}  // namespace

AccessReader::AccessReader(const Modes& modes, const AccessValues& values, KeyTable& keys) {
    const std::vector<KeyId> long_forms = modes.variants_of("access", keys);
    for (std::size_t mode = 0; mode < modes.names.size(); ++mode) {
        for (const KeyId key : {keys.intern(modes.names[mode]), long_forms[mode]})
            levels_.push_back({key, mode < modes.own_count});
        // `access=psv` opens a road to those whom it names.
        values_.emplace_back(modes.names[mode], Restraint::open);
    }
    levels_.push_back({keys.intern("access"), false});
    for (const Level& level : levels_) any_level_.add(level.key);
    values_.insert(values_.end(), values.begin(), values.end());
}

std::optional<Restraint> AccessReader::parse(std::string_view list) const {
    std::optional<Restraint> most_open;
    while (!list.empty()) {
        const std::string_view item = take_item(list, ";,|");
        for (const auto& [value, restraint] : values_)
            if (text::iequals(item, value)) most_open = std::min(restraint, most_open.value_or(restraint));
    }
    return most_open;
}

std::optional<Restraint> AccessReader::tagged(const TagSet& tags, KeyId key, Direction direction) const {
    if (const KnownTag* tag = tags.find(key, direction)) {
        if (const auto restraint = parse(tag->value())) return restraint;
        if (!text::iequals(tag->value(), "unknown")) tags.report(*tag);
    }
    // Lanes tell something only where every one of them is restricted. One with no value is open.
    const KnownTag* tag = tags.find(key, direction, TagForm::lanes);
    if (tag == nullptr) return std::nullopt;
    const std::string_view lanes = tag->value();
    if (lanes.starts_with('|') || lanes.ends_with('|') || lanes.find("||") != std::string_view::npos)
        return std::nullopt;
    const auto best_lane = parse(lanes);
    return best_lane == Restraint::open ? std::nullopt : best_lane;
}

Verdict AccessReader::with_conditions(Restraint usual, std::span<const Level> levels, const TagSet& tags,
                                      Direction direction) const {
    AccessExceptions exceptions{usual};
    for (const Level& level : levels) {
        const KnownTag* tag = tags.find(level.key, direction, TagForm::conditional);
        if (tag == nullptr) continue;
        bool is_read = false;
        for (std::string_view text = tag->value(); const auto clause = take_clause(text);) {
            const auto value = text::iequals(clause->value, "none") ? Restraint::open : parse(clause->value);
            if (value) exceptions.add(*value, parse_condition(clause->condition), level.is_own);
            is_read = is_read || value;
        }
        if (!is_read) tags.report(*tag);
    }
    return exceptions.verdict();
}

Verdict AccessReader::read(const TagSet& tags, Direction direction) const {
    if (!tags.may_have_any(any_level_)) return {};
    std::optional<Restraint> usual;
    bool is_closed_by_nature = false;
    // A real tag overrules the conditions on the keys above it.
    std::size_t heeded_levels = levels_.size();
    for (std::size_t level = 0; level < levels_.size(); ++level) {
        const KeyId key = levels_[level].key;
        if (!tags.may_have(key)) continue;
        const auto real = tagged(tags, key, direction);
        const KnownTag* implied_tag = tags.find(key, direction, TagForm::implied);
        const auto implied = implied_tag != nullptr ? parse(implied_tag->value()) : std::nullopt;
        if (real) heeded_levels = std::min(heeded_levels, level + 1);
        if (!usual) usual = real ? real : implied;
        if (implied == Restraint::closed) is_closed_by_nature = true;
    }
    Verdict verdict = with_conditions(usual.value_or(Restraint::open),
                                      std::span{levels_}.first(heeded_levels), tags, direction);
    if (is_closed_by_nature && verdict.has(Restraint::closed)) verdict |= Verdict{Restraint::barred};
    return verdict;
}

}  // namespace sidestep
