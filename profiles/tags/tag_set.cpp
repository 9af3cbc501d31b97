#include "profiles/tags/tag_set.hpp"

#include "base/time/schedule.hpp"
#include "profiles/tags/respell.hpp"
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

TagSet::TagSet(const KeyTable& keys, Tags tags, UnreadTags& unread, const Territory& territory,
               std::chrono::local_days map_date)
    : own_{Shared{keys, unread, unread.size(), territory, map_date}},
      shared_{*own_},
      country_tag_{KeyTable::country_key, TagForm::implied, {}, {"in_country", territory.country.code()}} {
    add_all(tags);
}

TagSet::TagSet(const TagSet& original, Tags changed)
    : shared_{original.shared_}, country_tag_{original.country_tag_} {
    std::vector<Tag> tags{changed.begin(), changed.end()};
    for (const Tag& tag : original.given_tags())
        if (value_of(changed, tag.first).empty()) tags.push_back(tag);
    add_all(tags);
}

void TagSet::add_all(Tags tags) {
    present_.add(KeyTable::country_key);
    const auto respelt = respell(tags, shared_.made, shared_.unread);
    for (const auto& [key, value] : respelt ? Tags{*respelt} : tags) {
        const Tag tag{key, without_blanks(value)};
        if (tag.second.empty()) continue;
        if (const auto id = shared_.keys.find(key)) add({*id, TagForm::plain, std::nullopt, tag});
        add_without_suffixes(tag);
    }
}

void TagSet::add_without_suffixes(Tag tag) {
    const KeyTable& keys = shared_.keys;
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

Truth TagSet::holds(std::string schedule, const KnownTag& source) const {
    if (const KnownTag* region = find(KeyTable::region_key, Direction::forward))
        schedule = Schedule::in_region(schedule, region->value());
    std::vector<std::string>& known = shared_.schedules;
    const std::size_t number = std::ranges::find(known, schedule) - known.begin();
    if (number < known.size() && shared_.holding) return truth_of((*shared_.holding >> number & 1U) != 0);
    if (number == TimedCase::max_conditions)
        report(source);
    else if (number == known.size() && !shared_.holding)
        known.push_back(std::move(schedule));
    return Truth::maybe;
}

std::vector<ParsedClause> TagSet::clauses_of(const KnownTag* tag) const {
    std::vector<ParsedClause> clauses;
    for (std::string_view text = tag != nullptr ? tag->value() : ""; const auto clause = take_clause(text);) {
        Condition when = parse_condition(clause->condition);
        if (!when.is_understood) report(*tag);
        const Truth is_time = when.schedule.empty() ? Truth::maybe : holds(when.schedule, *tag);
        // The map's date is in UTC, and may be a day ahead of the road's.
        const bool has_ended = when.last_day && *when.last_day + std::chrono::days{1} < map_date();
        if (has_ended) note_dormant_ban();
        if (is_time == Truth::no || (is_time == Truth::maybe && has_ended)) continue;
        if (is_time == Truth::yes) when.meet_schedule();
        if (when.is_met())
            std::erase_if(clauses, [](const ParsedClause& earlier) { return earlier.when.is_met(); });
        clauses.push_back({*clause, std::move(when)});
    }
    return clauses;
}

std::vector<std::vector<Tag>> TagSet::lines() const {
    std::vector<std::vector<Tag>> lines;
    if (!may_have(KeyTable::line_key)) return lines;
    for (const KnownTag& known : tags_)
        if (known.key == KeyTable::line_key) lines.push_back(unpack_tags(known.value(), line_separator));
    return lines;
}

std::vector<Tag> TagSet::given_tags() const {
    std::vector<Tag> given;
    for (const KnownTag& known : tags_)
        if (known.form != TagForm::implied && (given.empty() || given.back() != known.tag))
            given.push_back(known.tag);
    return given;
}

std::string TagSet::packed() const { return pack_tags(given_tags()); }

std::string pack_tags(Tags tags, char separator) {
    std::string text;
    for (const auto& [key, value] : tags)
        for (const std::string_view part : {key, value}) (text += part) += separator;
    return text;
}

std::vector<Tag> unpack_tags(std::string_view packed, char separator) {
    const auto take = [&] {
        const std::string_view part = packed.substr(0, packed.find(separator));
        packed.remove_prefix(std::min(part.size() + 1, packed.size()));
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
    const auto is_made = [&](const std::string& text) { return text.data() == known.value().data(); };
    if (known.form == TagForm::implied || std::ranges::any_of(shared_.made, is_made)) return;
    UnreadTags& unread = shared_.unread;
    const auto first = unread.begin() + static_cast<std::ptrdiff_t>(shared_.first_unread);
    if (std::find(first, unread.end(), known.tag) == unread.end()) unread.push_back(known.tag);
}

}  // namespace sidestep
