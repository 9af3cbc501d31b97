#include "profiles/tags/tag_set.hpp"

#include "profiles/tags/scan.hpp"

namespace sidestep {
namespace {

bool drop_key_suffix(std::string_view& key, std::string_view suffix) {
    if (!key.ends_with(suffix)) return false;
    key.remove_suffix(suffix.size());
    return true;
}

/// Takes the direction out of a key. If it stands inside, as in `maxweight:forward:hgv`, `key` then views
/// `shortened`.
std::optional<Direction> drop_direction(std::string_view& key, std::string& shortened) {
    for (const Direction direction : {Direction::forward, Direction::backward}) {
        const std::string_view word = direction == Direction::forward ? ":forward" : ":backward";
        if (drop_key_suffix(key, word)) return direction;
        const std::size_t at = key.find(word);
        if (at == std::string_view::npos || key[at + word.size()] != ':') continue;
        key = shortened.assign(key).erase(at, word.size());
        return direction;
    }
    return std::nullopt;
}

}  // namespace

KeyId KeyTable::intern(std::string_view key) {
    return ids_.try_emplace(std::string{key}, id_at<KeyId>(ids_.size())).first->second;
}

std::optional<KeyId> KeyTable::find(std::string_view key) const {
    const auto entry = ids_.find(key);
    return entry == ids_.end() ? std::nullopt : std::optional{entry->second};
}

TagSet::TagSet(const KeyTable& keys, Tags tags, UnreadTags& unread, const Territory& territory)
    : unread_{unread},
      first_unread_{unread.size()},
      territory_{territory},
      country_tag_{KeyTable::country_key, TagForm::implied, {}, {"in_country", territory.country.code()}} {
    present_.add(KeyTable::country_key);
    for (const auto& [key, value] : tags) {
        const Tag tag{key, without_blanks(value)};
        if (tag.second.empty()) continue;
        if (const auto id = keys.find(key)) add({*id, TagForm::plain, std::nullopt, tag});
        add_without_suffixes(keys, tag);
    }
}

void TagSet::add_without_suffixes(const KeyTable& keys, Tag tag) {
    std::string_view key = tag.first;
    bool is_conditional = drop_key_suffix(key, ":conditional");
    std::string shortened;
    const std::optional<Direction> direction = drop_direction(key, shortened);
    if (direction && !is_conditional) is_conditional = drop_key_suffix(key, ":conditional");
    // A profile can name a key such as `hov:lanes` itself.
    if (direction && !is_conditional && key.ends_with(":lanes"))
        if (const auto id = keys.find(key)) add({*id, TagForm::plain, direction, tag});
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
    if (key == KeyTable::country_key)
        return territory().country != Country{} && form == TagForm::implied ? &country_tag_ : nullptr;
    const KnownTag* for_both = nullptr;
    for (const KnownTag& tag : tags_) {
        if (tag.key != key || tag.form != form) continue;
        if (tag.direction == direction) return &tag;
        if (!tag.direction) for_both = &tag;
    }
    return for_both;
}

std::vector<ParsedClause> TagSet::clauses_of(const KnownTag* tag) const {
    std::vector<ParsedClause> clauses;
    for (std::string_view text = tag != nullptr ? tag->value() : ""; const auto clause = take_clause(text);) {
        Condition when = parse_condition(clause->condition);
        const std::size_t number = std::ranges::find(schedules_, when.schedule) - schedules_.begin();
        const bool is_new = !when.schedule.empty() && number == schedules_.size();
        if (!when.is_understood || (is_new && number == TimedCase::max_conditions))
            report(*tag);
        else if (is_new && !holding_)
            schedules_.push_back(when.schedule);
        if (holding_ && number < schedules_.size()) {
            if ((*holding_ >> number & 1U) == 0) continue;
            when.meet_schedule();
        }
        if (when.is_met())
            std::erase_if(clauses, [](const ParsedClause& earlier) { return earlier.when.is_met(); });
        clauses.push_back({*clause, std::move(when)});
    }
    return clauses;
}

std::string TagSet::packed() const {
    std::string text;
    Tag last;
    for (const KnownTag& known : tags_)
        if (known.form != TagForm::implied && std::exchange(last, known.tag) != known.tag)
            for (const std::string_view part : {known.tag.first, known.tag.second}) (text += part) += '\0';
    return text;
}

std::vector<Tag> unpack_tags(std::string_view packed) {
    const auto take = [&] {
        const std::string_view part = packed.substr(0, packed.find('\0'));
        packed.remove_prefix(part.size() + 1);
        return part;
    };
    std::vector<Tag> tags;
    while (!packed.empty()) {
        const std::string_view key = take();
        tags.emplace_back(key, take());
    }
    return tags;
}

void TagSet::report(const KnownTag& known) const {
    if (known.form == TagForm::implied) return;
    const auto first = unread_.begin() + static_cast<std::ptrdiff_t>(first_unread_);
    if (std::find(first, unread_.end(), known.tag) == unread_.end()) unread_.push_back(known.tag);
}

}  // namespace sidestep
