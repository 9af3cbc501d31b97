#include "profiles/tags/tag_set.hpp"

#include "profiles/tags/scan.hpp"

namespace sidestep {
namespace {

bool drop_key_suffix(std::string_view& key, std::string_view suffix) {
    if (!key.ends_with(suffix)) return false;
    key.remove_suffix(suffix.size());
    return true;
}

}  // namespace

KeyId KeyTable::intern(std::string_view key) {
    return ids_.try_emplace(std::string{key}, id_at<KeyId>(ids_.size())).first->second;
}

std::optional<KeyId> KeyTable::find(std::string_view key) const {
    const auto entry = ids_.find(key);
    return entry == ids_.end() ? std::nullopt : std::optional{entry->second};
}

TagSet::TagSet(const KeyTable& keys, Tags tags, UnreadTags& unread)
    : unread_{unread}, first_unread_{unread.size()} {
    for (const auto& [key, value] : tags) {
        const Tag tag{key, without_blanks(value)};
        if (tag.second.empty()) continue;
        if (const auto id = keys.find(key)) add({*id, TagForm::plain, std::nullopt, tag});
        add_without_suffixes(keys, tag);
    }
}

void TagSet::add_without_suffixes(const KeyTable& keys, Tag tag) {
    std::string_view key = tag.first;
    const bool is_conditional = drop_key_suffix(key, ":conditional");
    std::optional<Direction> direction;
    if (drop_key_suffix(key, ":forward")) direction = Direction::forward;
    if (drop_key_suffix(key, ":backward")) direction = Direction::backward;
    const bool is_by_lane = !is_conditional && drop_key_suffix(key, ":lanes");
    if (key.size() == tag.first.size()) return;
    const TagForm form = is_conditional ? TagForm::conditional : is_by_lane ? TagForm::lanes : TagForm::plain;
    if (const auto id = keys.find(key)) add({*id, form, direction, tag});
}

void TagSet::add(const KnownTag& tag) {
    constexpr std::size_t usual_count = 12;
    tags_.reserve(usual_count);
    tags_.push_back(tag);
    present_.add(tag.key);
    if (tag.direction) differs_by_direction_ = true;
}

const KnownTag* TagSet::search(KeyId key, Direction direction, TagForm form) const {
    const KnownTag* for_both = nullptr;
    for (const KnownTag& tag : tags_) {
        if (tag.key != key || tag.form != form) continue;
        if (tag.direction == direction) return &tag;
        if (!tag.direction) for_both = &tag;
    }
    return for_both;
}

void TagSet::report(const KnownTag& known) const {
    if (known.form == TagForm::implied) return;
    const auto first = unread_.begin() + static_cast<std::ptrdiff_t>(first_unread_);
    if (std::find(first, unread_.end(), known.tag) == unread_.end()) unread_.push_back(known.tag);
}

}  // namespace sidestep
