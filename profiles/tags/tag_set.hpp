#pragma once

#include <bitset>
#include <cstdint>
#include <forward_list>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "profiles/tags/conditional.hpp"
#include "profiles/tags/readings.hpp"

namespace sidestep {

/// The key by which the extractor gives a way the ISO 3166-2 code of its region, for public holidays.
inline constexpr std::string_view region_tag = "sidestep:region";
/// The key by which the extractor gives a ferry each of its lines. The value is the line's tags, packed with
/// `line_separator`.
inline constexpr std::string_view line_tag = "sidestep:line";
inline constexpr char line_separator = '\x1F';

/// The number of a key in a `KeyTable`.
enum class KeyId : std::uint32_t {};

/// Numbers the keys that a profile looks at, so that each tag is hashed once and then compared as a number.
class KeyTable {
public:
    /// The key `in_country`, whose value comes from where an object lies and not from its tags.
    static constexpr KeyId country_key{};
    /// The keys `region_tag` and `line_tag`.
    static constexpr KeyId region_key{1};
    static constexpr KeyId line_key{2};

    KeyTable() {
        for (const std::string_view key : {std::string_view{"in_country"}, region_tag, line_tag}) intern(key);
    }

    KeyId intern(std::string_view key);
    std::optional<KeyId> find(std::string_view key) const;

private:
    struct Hash : std::hash<std::string_view> {
        using is_transparent = void;
    };
    std::unordered_map<std::string, KeyId, Hash, std::equal_to<>> ids_;
};

/// A one-hash Bloom filter of keys: it may report a key that was never added.
class KeyFilter {
public:
    void add(KeyId key) { bits_[index(key) % bits_.size()] = true; }
    void add_all() { bits_.set(); }
    bool may_have(KeyId key) const { return bits_[index(key) % bits_.size()]; }

private:
    std::bitset<1024> bits_;
};

/// How a key was given: as it is, with `:conditional`, with `:lanes`, or by a profile's `implies` rule.
enum class TagForm : std::uint8_t { plain, conditional, lanes, implied };

/// A tag whose key is in the `KeyTable`, with its suffixes parsed.
struct KnownTag {
    KeyId key;
    TagForm form;
    /// The direction from a `:forward` or `:backward` suffix.
    std::optional<Direction> direction;
    /// The original tag, with its full key.
    Tag tag;

    std::string_view value() const { return tag.second; }
};

/// A clause of a `:conditional` tag, with its condition parsed.
struct ParsedClause : Clause {
    Condition when;
};

/// The tags of one OSM object that a profile looks at. It refers to the strings of the input tags.
class TagSet {
public:
    /// `keys` and `territory` must outlive this. Older and indirect spellings of conditions are translated:
    /// see `respell`.
    TagSet(const KeyTable& keys, Tags tags, UnreadTags& unread, const Territory& territory,
           std::chrono::local_days map_date = {});
    /// The same object with `changed` in the place of its tags of those keys, and with nothing implied. It
    /// shares the schedules and the assumed time of `original`, which must outlive it.
    TagSet(const TagSet& original, Tags changed);
    TagSet(const TagSet&) = delete;
    TagSet& operator=(const TagSet&) = delete;

    const Territory& territory() const {
        shared_.has_used_territory = true;
        return shared_.territory;
    }
    std::chrono::local_days map_date() const { return shared_.map_date; }
    /// Whether anything that was read so far could differ in another territory.
    bool has_used_territory() const { return shared_.has_used_territory; }
    /// The input tags that are in this set, in the form that `unpack_tags` reads.
    std::string packed() const;

    bool empty() const { return tags_.empty(); }
    /// Returns false only if the key is absent in every form.
    bool may_have(KeyId key) const { return present_.may_have(key); }
    bool may_have_any(const KeyFilter& keys) const {
        for (const KnownTag& tag : tags_)
            if (keys.may_have(tag.key)) return true;
        return false;
    }
    bool differs_by_direction() const { return differs_by_direction_; }

    /// The tag for that direction, or else the one for both. Null if there is neither.
    const KnownTag* find(KeyId key, Direction direction, TagForm form = TagForm::plain) const {
        return may_have(key) ? search(key, direction, form) : nullptr;
    }
    /// The plain tag, or else the implied one.
    const KnownTag* find_or_implied(KeyId key, Direction direction) const {
        const KnownTag* tag = find(key, direction);
        return tag != nullptr ? tag : find(key, direction, TagForm::implied);
    }

    /// The clauses of a `:conditional` tag, or none if `tag` is null. Reports a condition that is not
    /// understood. After `assume`, leaves out the clauses whose times do not hold, and those that a later one
    /// overrides. At an unknown time, leaves out those that ended before the map was made.
    std::vector<ParsedClause> clauses_of(const KnownTag* tag) const;
    /// Whether a schedule holds at the assumed time. It is `maybe` if the time is unknown.
    Truth holds(std::string schedule, const KnownTag& source) const;
    /// The distinct schedules that `clauses_of` and `holds` have met, up to `TimedCase::max_conditions`. Any
    /// further one gets the safe reading at all times.
    const std::vector<std::string>& schedules() const { return shared_.schedules; }
    /// Makes later reads assume a time at which exactly those `schedules` hold whose bit is set in `holding`.
    /// An empty `holding` means an unknown time.
    void assume(std::optional<unsigned> holding) { shared_.holding = holding; }
    bool is_time_unknown() const { return !shared_.holding; }
    /// Records that the reading for an unknown time leaves out a ban, which a request with a time must still
    /// obey.
    void note_dormant_ban() const { shared_.has_dormant_ban = true; }
    bool has_dormant_ban() const { return shared_.has_dormant_ban; }

    /// For a ferry that several lines share: the tags that each line adds.
    std::vector<std::vector<Tag>> lines() const;

    /// Adds an implied tag. Of two values implied for one key, the later wins.
    void imply(KeyId key, Tag tag) { add({key, TagForm::implied, std::nullopt, tag}); }
    /// Adds a tag to the `UnreadTags`, once, because its value could not be read.
    void report(const KnownTag& known) const;

private:
    /// What a tag set has in common with those that are made from it.
    struct Shared {
        const KeyTable& keys;
        UnreadTags& unread;
        std::size_t first_unread;
        const Territory& territory;
        std::chrono::local_days map_date;
        bool has_used_territory = false;
        bool has_dormant_ban = false;
        std::vector<std::string> schedules;
        std::optional<unsigned> holding;
        /// The texts that `respell` has made.
        std::forward_list<std::string> made;
    };

    void add_all(Tags tags);
    void add(const KnownTag& tag);
    void add_without_suffixes(Tag tag);
    std::vector<Tag> given_tags() const;
    const KnownTag* search(KeyId key, Direction direction, TagForm form) const;

    std::vector<KnownTag> tags_;
    KeyFilter present_;
    bool differs_by_direction_ = false;
    /// Empty in a tag set that is made from another.
    std::optional<Shared> own_;
    Shared& shared_;
    KnownTag country_tag_;
};

/// Writes tags as one text, with `separator` after each key and value.
std::string pack_tags(Tags tags, char separator = '\0');
/// Splits the text of `pack_tags` into tags that refer to it.
std::vector<Tag> unpack_tags(std::string_view packed, char separator = '\0');

}  // namespace sidestep
