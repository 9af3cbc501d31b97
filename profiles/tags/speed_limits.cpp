#include "profiles/tags/speed_limits.hpp"

#include "profiles/tags/maxspeed.hpp"

namespace sidestep {
namespace {

void lower_limit_to(std::optional<double>& limit, std::optional<double> kmh) {
    if (kmh) limit = std::min(*kmh, limit.value_or(*kmh));
}

std::optional<double> speed_limit_in(std::string_view value, const KnownTag& tag, const TagSet& tags) {
    const auto kmh = parse_maxspeed(value);
    if (!kmh) tags.report(tag);
    return kmh > 0.0 ? kmh : std::nullopt;
}

std::optional<double> plain_speed_limit(const TagSet& tags, KeyId key, Direction direction) {
    const KnownTag* tag = tags.find_or_implied(key, direction);
    return tag != nullptr ? speed_limit_in(tag->value(), *tag, tags) : std::nullopt;
}

}  // namespace

SpeedLimitReader::SpeedLimitReader(VehicleKind kind, const Size& size, KeyTable& keys)
    : kind_{std::move(kind)},
      size_{size},
      keys_{kind_.modes.traffic_keys("maxspeed", keys)},
      own_key_count_{kind_.modes.own_count} {
    if (kind_.is_articulated()) {
        keys_.insert(keys_.begin(), keys.intern("maxspeed:hgv_articulated"));
        ++own_key_count_;
    }
    for (const std::string_view name : kind_.further_names())
        further_keys_.push_back(keys.intern(std::string{"maxspeed:"}.append(name)));
    if (obeys_general_limits())
        for (const char* key : {"maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic"})
            legal_default_keys_.push_back(keys.intern(key));
}

void SpeedLimitReader::add_own_keys(KeyFilter& filter) const {
    for (const KeyId key : std::span{keys_}.first(keys_.size() - (obeys_general_limits() ? 1 : 0)))
        filter.add(key);
    for (const KeyId key : further_keys_) filter.add(key);
}

/// Returns the limit of the clause that holds for every vehicle of `key`. Those that hold for this one's kind
/// or size lower `own`.
std::optional<double> SpeedLimitReader::read_clauses(const TagSet& tags, KeyId key, Direction direction,
                                                     std::optional<double>& own) const {
    const KnownTag* tag = tags.find(key, direction, TagForm::conditional);
    std::optional<double> limit;
    if (tag == nullptr) return limit;
    for (const ParsedClause& clause : tags.clauses_of(tag)) {
        const auto kmh = speed_limit_in(clause.value, *tag, tags);
        if (!kmh) continue;
        if (clause.when.is_met()) {
            limit = kmh;
            continue;
        }
        const VehicleKind::Match match = kind_.match(clause.condition);
        if (match.own_terms + match.size_terms == clause.when.terms &&
            (match.size_terms == 0 || !Filter{Flags{}, size_}.permits(clause.when.limits)))
            lower_limit_to(own, kmh);
    }
    return limit;
}

TaggedLimits SpeedLimitReader::read(const TagSet& tags, Direction direction) const {
    TaggedLimits limits;
    for (std::size_t at = 0; at < keys_.size(); ++at) {
        if (!tags.may_have(keys_[at])) continue;
        // A general limit for some hours binds even a vehicle that has its own, higher limit.
        lower_limit_to(limits.posted, read_clauses(tags, keys_[at], direction, limits.own));
        if (!limits.posted) limits.posted = plain_speed_limit(tags, keys_[at], direction);
        if (at < own_key_count_) lower_limit_to(limits.own, limits.posted);
    }
    for (const KeyId key : further_keys_) {
        if (!tags.may_have(key)) continue;
        const auto timed = read_clauses(tags, key, direction, limits.own);
        lower_limit_to(limits.own, timed ? timed : plain_speed_limit(tags, key, direction));
    }
    for (const KeyId key : legal_default_keys_)
        if (const KnownTag* tag = limits.posted ? nullptr : tags.find(key, direction))
            if (const auto kmh = parse_maxspeed(tag->value()); kmh > 0.0) limits.posted = kmh;
    return limits;
}

}  // namespace sidestep
