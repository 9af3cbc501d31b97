#pragma once

#include <forward_list>
#include <optional>
#include <string>
#include <vector>

#include "profiles/tags/readings.hpp"

namespace sidestep {

/// Translates older and indirect tags into the access and `:conditional` tags that mean the same, so that one
/// reader serves them all: `hour_on` and its kin, `seasonal`, and lanes for buses that take up a whole
/// direction.
///
/// Returns nothing if `tags` has none of those. The result refers to `tags`, and to texts that are added to
/// `made`.
std::optional<std::vector<Tag>> respell(Tags tags, std::forward_list<std::string>& made, UnreadTags& unread);

/// The tags of an object while they are translated.
class TagDraft {
public:
    TagDraft(Tags tags, std::forward_list<std::string>& made)
        : tags_{tags.begin(), tags.end()}, made_{made} {}

    const std::vector<Tag>& all() const { return tags_; }
    std::string_view operator[](std::string_view key) const { return value_of(tags_, key); }
    bool has(std::string_view key) const { return !(*this)[key].empty(); }
    /// Whether the way is a path or a pedestrian street.
    bool is_path() const;

    void erase(std::string_view key) {
        std::erase_if(tags_, [&](Tag tag) { return tag.first == key; });
    }
    void set(std::string_view key, std::string value) {
        erase(key);
        tags_.emplace_back(made_.emplace_front(key), made_.emplace_front(std::move(value)));
    }

private:
    std::vector<Tag> tags_;
    std::forward_list<std::string>& made_;
};

/// Turns the tags that `hour_on`, `day_on` and `date_on` qualify into conditional ones.
void respell_old_hours(TagDraft& tags, UnreadTags& unread);
/// Closes a direction to other motor vehicles if all its lanes are for buses or taxis.
void respell_bus_lanes(TagDraft& tags);

}  // namespace sidestep
