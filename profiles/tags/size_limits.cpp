#include "profiles/tags/size_limits.hpp"

#include <cmath>

#include "profiles/tags/size.hpp"

namespace sidestep {
namespace {

Labels limit_or_none(const SizeLimitRule& rule, double value) {
    return value == no_size_limit ? Labels{} : Labels::limit(rule.dimension, value * rule.factor);
}

/// A road under 1 m wide is a mistake, and one of 4 m stops no vehicle that may travel without an escort.
/// Leaving those out, and rounding down to 5 cm, keeps the number of distinct label sets small.
AccessResult read_measurement(const SizeLimitRule& rule, const KnownTag* tag) {
    const auto size = tag != nullptr ? parse_size_limit(tag->value(), rule.dimension) : std::nullopt;
    if (!size || *size < 1 || *size >= 4) return {};
    return AccessResult{limit_or_none(rule, std::floor(*size * 20 + 1e-6) / 20)};
}

}  // namespace

struct SizeLimitReader::Limits {
    double for_destination = no_size_limit;
    double for_through = no_size_limit;
    /// The lowest limit that holds only at times.
    double at_times = no_size_limit;
};

SizeLimitReader::SizeLimitReader(std::span<const SizeLimitRule> rules, const Modes& modes, KeyTable& keys)
    : kinds_{{{modes, false}, {modes, true}}}, lanes_{modes, keys} {
    const Modes purposes{{"destination", "delivery"}};
    for (const SizeLimitRule& rule : rules) {
        if (rule.is_measurement) {
            add_key({rule, {keys.intern(rule.key)}});
            continue;
        }
        Key key{rule, modes.variants_of(rule.key, keys), purposes.variants_of(rule.key, keys)};
        key.variants.push_back(keys.intern(rule.key));
        if (kinds_[1].is_articulated()) key.articulated = keys.intern(rule.key + ":hgv_articulated");
        add_key(std::move(key));
        // Each of these counts as a key of its own, so that it lifts no other.
        for (const std::string_view name : kinds_[1].further_names())
            add_key({.rule = rule,
                     .variants = {keys.intern((rule.key + ':').append(name))},
                     .needs_trailer = std::ranges::count(kinds_[0].further_names(), name) == 0});
    }
}

void SizeLimitReader::add_key(Key key) {
    for (const KeyId variant : key.variants) any_key_.add(variant);
    if (key.needs_trailer) trailer_keys_.add(key.variants.back());
    if (key.articulated)
        for (KeyFilter* filter : {&any_key_, &trailer_keys_}) filter->add(*key.articulated);
    keys_.push_back(std::move(key));
}

bool SizeLimitReader::may_depend_on_trailer(const TagSet& tags, Direction direction) const {
    const auto has_condition = [&](KeyId id) {
        return tags.find(id, direction, TagForm::conditional) != nullptr;
    };
    return tags.may_have_any(any_key_) &&
           (tags.may_have_any(trailer_keys_) || std::ranges::any_of(keys_, [&](const Key& key) {
                return std::ranges::any_of(key.variants, has_condition);
            }));
}

std::optional<double> SizeLimitReader::best_lane(const KnownTag& tag, Dimension dimension, const TagSet& tags,
                                                 Direction direction) const {
    std::optional<double> best;
    std::string_view values = tag.value();
    const std::size_t count =
        lanes_.is_for_one_direction(tags, tag) ? std::ranges::count(values, '|') + 1 : 0;
    for (std::size_t lane = 0; lane < count; ++lane) {
        const std::string_view value = take_item(values, "|");
        if (lanes_.is_open(tags, direction, lane))
            best = std::max(best, value.empty() ? no_size_limit : parse_size_limit(value, dimension));
    }
    return best ? best : parse_size_limit(tag.value(), dimension);
}

void SizeLimitReader::read_variant(const Key& key, KeyId id, bool can_free, const VehicleKind& kind,
                                   const TagSet& tags, Direction direction, Limits& limits) const {
    const Dimension dimension = key.rule.dimension;
    std::optional<double> signed_limit;
    for (const KnownTag* tag :
         {tags.find_or_implied(id, direction), tags.find(id, direction, TagForm::lanes)}) {
        if (tag == nullptr) continue;
        const auto size = tag->form == TagForm::lanes ? best_lane(*tag, dimension, tags, direction)
                                                      : parse_size_limit(tag->value(), dimension);
        if (!size) tags.report(*tag);
        // A class's lane with no value is still under the general limit.
        can_free = can_free && size && (tag->form != TagForm::lanes || id == key.variants.back());
        // A value such as `unsigned` in a class's own key does not exempt it from the general limit.
        can_free = can_free && !says_unsigned(tag->value());
        signed_limit = std::min(signed_limit.value_or(no_size_limit), size.value_or(key.rule.if_unclear));
    }
    // An exemption from a class's own, tighter limit does not lift the general limit.
    const double ceiling =
        signed_limit && *signed_limit < limits.for_destination ? limits.for_destination : no_size_limit;
    if (signed_limit && can_free)
        limits = {*signed_limit, *signed_limit,
                  *signed_limit == no_size_limit ? no_size_limit : limits.at_times};
    else if (signed_limit)
        limits.at_times = std::min(limits.at_times, *signed_limit);

    const KnownTag* conditional = tags.find(id, direction, TagForm::conditional);
    for (const ParsedClause& clause : tags.clauses_of(conditional)) {
        const auto size = parse_size_limit(clause.value, dimension);
        const Condition& when = clause.when;
        if (!size) {
            tags.report(*conditional);
        } else if (*size < limits.for_through) {
            if (!kind.match(clause.condition).is_for_others)
                limits.at_times = std::min(limits.at_times, *size);
        } else if (can_free && when.is_met()) {
            limits.for_through = std::min(*size, ceiling);
            limits.for_destination = std::max(limits.for_destination, limits.for_through);
        } else if (can_free && when.terms == 1 && !when.on_time()) {
            const bool frees_class = kind.modes.is_freed_by_any(clause.condition);
            if (frees_class) limits.for_through = std::min(*size, ceiling);
            if (frees_class || when.on_purpose)
                limits.for_destination = std::max(limits.for_destination, std::min(*size, ceiling));
        }
    }
}

AccessResult SizeLimitReader::read_signs(const Key& key, const VehicleKind& kind, const TagSet& tags,
                                         Direction direction) const {
    Limits limits;
    for (std::size_t variant = key.variants.size(); variant-- > 0;)
        if (const KeyId id = key.variants[variant]; tags.may_have(id))
            read_variant(key, id, id == key.variants.back() || kind.modes.is_freed_by(variant), kind, tags,
                         direction, limits);
    if (key.articulated && kind.has_trailer && tags.may_have(*key.articulated))
        read_variant(key, *key.articulated, true, kind, tags, direction, limits);
    for (const KeyId id : key.for_destination)
        if (const KnownTag* tag = tags.find(id, direction))
            limits.for_destination = std::max(limits.for_destination,
                                              parse_size_limit(tag->value(), key.rule.dimension).value_or(0));
    const double hard = std::min(limits.for_destination, limits.at_times);
    return AccessResult{limit_or_none(key.rule, hard),
                        limits.for_through < hard ? limit_or_none(key.rule, limits.for_through) : Labels{}};
}

AccessResult SizeLimitReader::read(const TagSet& tags, bool is_way, Direction direction,
                                   bool has_trailer) const {
    if (!tags.may_have_any(any_key_)) return {};
    AccessResult result;
    for (const Key& key : keys_) {
        if (key.needs_trailer && !has_trailer) continue;
        if (!key.rule.is_measurement)
            result |= read_signs(key, kinds_[has_trailer ? 1 : 0], tags, direction);
        else if (is_way)
            result |= read_measurement(key.rule, tags.find(key.variants.back(), direction));
    }
    return result;
}

}  // namespace sidestep
