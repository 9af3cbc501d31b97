#include "profiles/tags/size_limits.hpp"

#include "profiles/tags/size.hpp"

namespace sidestep {

SizeLimitReader::SizeLimitReader(std::span<const SizeLimitRule> rules, std::span<const std::string> suffixes,
                                 bool honours_exemptions, KeyTable& keys)
    : honours_exemptions_{honours_exemptions} {
    for (const SizeLimitRule& rule : rules)
        for (const std::string& key : rule.keys)
            for (const std::string& suffix : suffixes)
                keys_.push_back({keys.intern(key + suffix), rule.dimension, rule.if_unclear});
    for (const Key& key : keys_) any_key_.add(key.id);
}

AccessResult SizeLimitReader::read_key(const Key& key, const TagSet& tags, Direction direction) const {
    double lowest = no_size_limit;
    for (const KnownTag* tag :
         {tags.find_or_implied(key.id, direction), tags.find(key.id, direction, TagForm::lanes)}) {
        if (tag == nullptr) continue;
        const auto size = parse_size_limit(tag->value(), key.dimension);
        if (!size) tags.report(*tag);
        lowest = std::min(lowest, size.value_or(key.if_unclear));
    }
    bool exempts_destination = false;
    const KnownTag* conditional = tags.find(key.id, direction, TagForm::conditional);
    for (std::string_view text = conditional != nullptr ? conditional->value() : "";
         const auto clause = take_clause(text);) {
        const auto size = parse_size_limit(clause->value, key.dimension);
        if (!size) tags.report(*conditional);
        lowest = std::min(lowest, size.value_or(no_size_limit));
        const Condition when = parse_condition(clause->condition);
        if (size == no_size_limit && when.on_purpose && !when.on_time() && !when.on_other)
            exempts_destination = true;
    }
    if (lowest == no_size_limit) return {};
    if (exempts_destination && honours_exemptions_) return AccessResult{AccessLevel::no_through};
    return AccessResult{Labels::limit(key.dimension, lowest)};
}

AccessResult SizeLimitReader::read(const TagSet& tags, Direction direction) const {
    if (!tags.may_have_any(any_key_)) return {};
    AccessResult result;
    for (const Key& key : keys_)
        if (tags.may_have(key.id)) result |= read_key(key, tags, direction);
    return result;
}

}  // namespace sidestep
